package dev.throughline.errors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.throughline.fixtures.LogLines;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

/** Run by the matrix alone, on SLF4J 1.7. */
class TooOldLoggingCheck {

  @Test
  void failuresAreLoggedWithoutKeyValues() {
    CodedException client = CodedException.notFound("no {} here").with("order", "7\n8");
    CodedException server = CodedException.database("down");

    try (LogLines log = new LogLines()) {
      client.logOnce(LoggerFactory.getLogger("app"));
      assertThatThrownBy(
              () ->
                  Jobs.run(
                      "job",
                      () -> {
                        throw server;
                      }))
          .isSameAs(server);

      assertThat(log.all())
          .extracting(LogLines.Line::level, LogLines.Line::message, LogLines.Line::error)
          .containsExactly(
              tuple("WARN", client.code().value() + " no {} here details={order=7 8}", null),
              tuple("ERROR", server.code().value() + " down", server));
    }
  }
}
