package dev.throughline.logging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.throughline.Scope;
import dev.throughline.Trace;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class TimingTest {
  @Test
  void blocksAndFuturesLogUnderTheirIdAlsoWhenTheyFail() {
    try (Console console = new Console("json-console")) {
      CompletableFuture<String> future = new CompletableFuture<>();
      try (Scope a = Trace.open("A")) {
        assertThat(Timing.call("sum", () -> 2)).isEqualTo(2);
        assertThatThrownBy(() -> Timing.run("parse", () -> Integer.parseInt("x")))
            .isInstanceOf(NumberFormatException.class);
        assertThat((Object) Timing.future("fetch", () -> future)).isSameAs(future);
      }
      Trace.runWithId("B", () -> future.completeExceptionally(new IOException()));
      assertThat(console.column("requestId", "timer", "outcome"))
          .containsExactly("A sum OK", "A parse FAILED", "A fetch FAILED");
      assertThat(console.json().get(2).get("durationMs").asDouble()).isPositive();
    }
  }
}
