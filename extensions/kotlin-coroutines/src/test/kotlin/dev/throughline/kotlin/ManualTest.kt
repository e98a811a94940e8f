package dev.throughline.kotlin

import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import java.io.File

class ManualTest {
  private fun trimmed(text: String) = text.trim().lines().joinToString("\n") { it.trim() }

  @Test
  fun everyKotlinBlockOfTheManualStandsInCompiledSource() {
    val compiled = trimmed(File("src/test/kotlin/dev/throughline/kotlin/ManualBlocks.kt").readText())
    val blocks = Regex("(?s)```kotlin\n(.*?)```").findAll(File("../../docs/kotlin.md").readText())
    assertThat(compiled).contains(
      blocks.map {
        trimmed(it.groupValues[1])
      }.toList().also { assertThat(it).isNotEmpty() },
    )
  }
}
