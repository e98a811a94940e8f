package dev.throughline.kotlin

import dev.throughline.Trace
import dev.throughline.fixtures.Seen
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineName
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.asContextElement
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.buffer
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.flowOn
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withContext
import kotlinx.coroutines.yield
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.assertThrows
import org.junit.jupiter.params.ParameterizedTest
import org.junit.jupiter.params.provider.MethodSource
import org.slf4j.MDC
import kotlin.coroutines.Continuation
import kotlin.coroutines.CoroutineContext
import kotlin.coroutines.EmptyCoroutineContext
import kotlin.coroutines.startCoroutine

class ElementTest {
  private val seen = Seen()

  private fun look() = seen.note("${Seen.id()} ${Trace.get("user")} ${MDC.get("user")}")

  @ParameterizedTest(autoCloseArguments = false)
  @MethodSource("dispatchers")
  fun idAndFieldsHoldAcrossSuspensionsChildrenAndFlows(dispatcher: CoroutineContext) {
    val trace = Trace.open("A").use {
      Trace.put("user", "u1")
      Trace.current()
    }
    val numbers = flow {
      delay(1)
      look()
      emit(1)
    }
    runBlocking {
      launch(dispatcher + trace.asContextElement()) {
        look()
        delay(1)
        look()
        for (other in dispatchers()) {
          withContext(other) {
            delay(1)
            look()
          }
          look()
          launch(other, CoroutineStart.UNDISPATCHED) {
            look()
            yield()
            look()
          }
          numbers.flowOn(other).collect { look() }
        }
        numbers.buffer().collect { look() }
        runBlocking { look() }
        look()
      }.join()
      assertThat(Seen.id()).isEqualTo(Seen.NONE)
    }
    assertThat(seen.all()).hasSize(6 + 6 * dispatchers().size).containsOnly("A u1 u1")
  }

  @ParameterizedTest(autoCloseArguments = false)
  @MethodSource("dispatchers")
  fun aNestedRequestCopiesTheFieldsAndGivesTheOuterOneBack(dispatcher: CoroutineContext) {
    runBlocking(dispatcher) {
      withId("outer") {
        Trace.put("user", "u1")
        withId("inner") {
          delay(1)
          look()
          Trace.put("user", "u2")
          delay(1)
          look()
        }
        look()
        runBlocking { withId("blocking") { delay(1) } }
        look()
      }
      look()
    }
    assertThat(seen.all()).containsExactly("inner u1 u1", "inner u2 u2", "outer u1 u1", "outer u1 u1", "none null null")
  }

  @ParameterizedTest(autoCloseArguments = false)
  @MethodSource("dispatchers")
  fun aFlowOfAnotherRequestLeavesItsCollectorsIdAlone(dispatcher: CoroutineContext) {
    runBlocking(dispatcher) {
      val upstream = withId("upstream") { Trace.current().asContextElement() }
      val ids = flow {
        delay(1)
        emit(Seen.id())
        delay(1)
      }
      withId("collector") {
        ids.flowOn(upstream).buffer().collect { seen.at(it) }
        seen.at("after")
      }
    }
    assertThat(seen.all()).containsExactly("upstream=collector", "after=collector")
  }

  @Test
  fun withIdMakesAnIdOrChecksTheGivenOne() {
    val ids = runBlocking { listOf(withId { Trace.requireId() }, withId(" ") { Trace.requireId() }) }
    assertThat(ids).doesNotHaveDuplicates()
    assertThrows<IllegalArgumentException> { runBlocking { withId("two words") {} } }
  }

  @Test
  fun withIdNeedsNoDispatcher() {
    val main = suspend {
      for (id in listOf("A", "B")) {
        withId(id) {
          delay(5)
          seen.at("inside")
        }
        seen.at("after")
      }
    }
    main.startCoroutine(Continuation(EmptyCoroutineContext) { seen.note(it.isSuccess) })
    assertThat(seen.take(5)).containsExactly("inside=A", "after=none", "inside=B", "after=none", "true")
  }

  @Test
  fun anUnconfinedCallerGetsNeitherTheBlocksIdNorAStaleThreadLocal() {
    val theirs = ThreadLocal<String>()
    val gates = List(2) { CompletableDeferred<Unit>() }
    runBlocking {
      launch(Dispatchers.Unconfined) {
        withContext(theirs.asContextElement("theirs")) {
          withId("A") { gates[0].await() }
          seen.at("${theirs.get()}")
        }
        seen.at("${theirs.get()}")
        withId("B") { launch { gates[1].await() } }
        seen.at("after a child")
      }
      gates.forEach { it.complete(Unit) }
    }
    assertThat(seen.all()).containsExactly("theirs=none", "null=none", "after a child=none")
  }

  companion object {
    @JvmStatic
    fun dispatchers(): List<CoroutineContext> =
      listOf(CoroutineName("same dispatcher"), Dispatchers.Default, Dispatchers.IO, Dispatchers.Unconfined)
  }
}
