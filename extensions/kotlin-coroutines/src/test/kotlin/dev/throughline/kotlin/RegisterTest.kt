package dev.throughline.kotlin

import dev.throughline.Trace
import dev.throughline.fixtures.MissingNames
import dev.throughline.fixtures.Seen
import dev.throughline.kotlin.internal.foreign.KotlinNames
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.delay
import kotlinx.coroutines.runBlocking
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test

/** [InterceptorTest] takes grpc-kotlin's name away, since it has the server. */
class RegisterTest {
  @Test
  fun everyNameIsInTheseVersions() {
    assertThat(MissingNames.resolve(KotlinNames.REGISTER)).isEqualTo(KotlinNames.REGISTER.parts())
  }

  @Test
  fun withoutTheFrameAnUnconfinedBlockHasNeitherItsOwnIdNorItsCallers() {
    assertThat(idsInAndAfterABlock()).containsExactly("A", "A", Seen.NONE)
    MissingNames.withoutEach(KotlinNames.FRAMES) {
      assertThat(idsInAndAfterABlock()).containsExactly(Seen.NONE, Seen.NONE, Seen.NONE)
    }
  }

  private fun idsInAndAfterABlock() = Trace.open("outer").use {
    runBlocking(Dispatchers.Unconfined) {
      val inside = withId("A") {
        val before = Seen.id()
        delay(1)
        listOf(before, Seen.id())
      }
      inside + Seen.id().replace("outer", Seen.NONE)
    }
  }
}
