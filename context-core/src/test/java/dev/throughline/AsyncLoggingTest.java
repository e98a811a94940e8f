package dev.throughline;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** The queue drains only after every scope has closed. */
class AsyncLoggingTest extends CoreTest {
  private final Seen written = new Seen();
  private final CompletableFuture<Void> scopesClosed = new CompletableFuture<>();

  @Test
  void eachLineKeepsTheIdAndFieldsThatItWasLoggedWith() throws Exception {
    try (Backend backend = LogLines.onLogback() ? new AsyncLogback(this) : new AsyncLog4j(this)) {
      for (String id : List.of("A", "B")) {
        try (Scope scope = Trace.open(id)) {
          backend.log("first");
          Trace.put("user", id + "1");
          backend.log("second");
        }
      }
      backend.log("outside");
      scopesClosed.complete(null);
      assertThat(written.take(5))
          .containsExactly(
              "first {requestId=A}",
              "second {requestId=A, user=A1}",
              "first {requestId=B}",
              "second {requestId=B, user=B1}",
              "outside {}");
    }
  }

  void write(String message, Supplier<Map<String, String>> mdc) {
    scopesClosed.orTimeout(60, SECONDS).join();
    written.note(message + " " + new TreeMap<>(mdc.get()));
  }

  interface Backend extends AutoCloseable {
    void log(String message);

    @Override
    void close();
  }
}
