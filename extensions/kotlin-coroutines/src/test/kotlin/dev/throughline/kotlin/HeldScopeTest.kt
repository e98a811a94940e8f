package dev.throughline.kotlin

import dev.throughline.Trace
import dev.throughline.TraceContext
import dev.throughline.fixtures.LogLines
import dev.throughline.fixtures.Seen
import dev.throughline.internal.warnings.Warnings
import dev.throughline.leaksOf
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.EmptyCoroutineContext

/** What becomes of a `Trace.open()` that is held across a suspension. All coroutines of a test share one thread. */
class HeldScopeTest {
  private val seen = Seen()
  private val noRequest = TraceContext.empty().asContextElement()

  private fun holdBeside(holder: CoroutineContext, bystander: CoroutineContext) = runBlocking {
    val looked = CompletableDeferred<Unit>()
    launch(holder) {
      Trace.open("held").use {
        seen.at("before")
        looked.await()
        seen.at("after")
      }
    }
    launch(bystander) {
      seen.at("bystander")
      looked.complete(Unit)
    }
  }

  @Test
  fun aCoroutineWithAnElementLosesTheScopeWithAWarningAndLendsItToNobody() {
    Warnings.reset()
    LogLines().use { log ->
      assertThat(leaksOf { holdBeside(holder = noRequest, bystander = EmptyCoroutineContext) }).hasSize(1)
      assertThat(log.containing("suspended or ended inside a scope").map { it.id() }).containsExactly("held")
    }
    assertThat(seen.all()).containsExactly("before=held", "bystander=none", "after=none")
  }

  @Test
  fun aCoroutineWithAnElementBorrowsFromNobody() {
    holdBeside(holder = EmptyCoroutineContext, bystander = noRequest)
    assertThat(seen.all()).containsExactly("before=held", "bystander=none", "after=held")
  }

  /** The limit that the manual states: no code of ours runs when such a coroutine suspends. */
  @Test
  fun twoCoroutinesWithoutAnElementShareTheThreadsScope() {
    holdBeside(holder = EmptyCoroutineContext, bystander = EmptyCoroutineContext)
    assertThat(seen.all()).containsExactly("before=held", "bystander=held", "after=held")
  }

  @Test
  fun onlyAnElementShieldsACoroutineThatIsResumedInPlace() {
    runBlocking {
      val gate = CompletableDeferred<Unit>()
      for ((name, element) in listOf("with" to noRequest, "without" to EmptyCoroutineContext)) {
        launch(Dispatchers.Unconfined + element) {
          gate.await()
          seen.at(name)
        }
      }
      withId("resumer") { gate.complete(Unit) }
    }
    assertThat(seen.all()).containsExactly("with=none", "without=resumer")
  }

  @Test
  fun aScopeThatEndsBeforeTheSuspensionIsLeftAlone() {
    Warnings.reset()
    LogLines().use { log ->
      runBlocking {
        withId("A") {
          Trace.open("B").use { seen.at("inside") }
          delay(1)
          seen.at("after")
        }
      }
      assertThat(log.all()).isEmpty()
    }
    assertThat(seen.all()).containsExactly("inside=B", "after=A")
  }
}
