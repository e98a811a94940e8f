package dev.throughline.viewer;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.LoggerContext;
import dev.throughline.Carrier;
import dev.throughline.Propagator;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.fixtures.Includes;
import dev.throughline.logging.AccessLog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

class OriginsTest extends ViewerTest {
  @ParameterizedTest
  @ValueSource(strings = {"logs.sqlite", "access.log", "."})
  void aHopThatMadeItsIdIsMarkedAndCanBeListed(String name) {
    LoggerContext logback = (LoggerContext) LoggerFactory.getILoggerFactory();
    Includes.configure(
        logback,
        List.of("store/sqlite", "logging/files"),
        "LOG_STORE=" + folder.resolve("logs.sqlite"),
        "LOG_DIR=" + folder);
    try {
      TraceConfig config = TraceConfig.builder().hops(true).addHopListener(new AccessLog()).build();
      var jobs = Propagator.of("job", Carrier.forMap(), config);
      jobs.receive(Map.of("x-request-id", "A"), "with").run(() -> {});
      jobs.receive(Map.of("x-request-id", "a\nb"), "invalid").run(() -> {});
      jobs.receive(Map.of(), "without")
          .run(
              () ->
                  jobs.receive(Map.of("x-request-id", String.valueOf(Trace.currentId())), "next")
                      .run(() -> {}));
    } finally {
      logback.reset();
    }
    Path source = folder.resolve(name);

    assertThat(Run.of("list", "--json", source).column("idOrigin"))
        .containsExactlyInAnyOrder("RECEIVED", "REFUSED", "MISSING");
    assertThat(Run.of("list", "--origin=missing,Refused", source).out())
        .hasLineCount(2)
        .contains(" [id missing]\n", " [id refused]\n");
    List<String> ids = Run.of("list", "--json", "--origin=missing", source).column("requestId");
    assertThat(ids).hasSize(1);
    assertThat(Run.of("show", ids.get(0), source).out())
        .containsPattern("job without: OK in [\\d.]+ m?s \\[id missing]\n")
        .containsPattern("job next: OK in [\\d.]+ m?s\n");
    assertThat(Run.show(ids.get(0), source).column("message", "idOrigin"))
        .contains("next OK RECEIVED", "without OK MISSING");
  }

  @Test
  void aStoreFromBeforeOriginsHasNoMarks() throws IOException {
    Path store =
        Files.copy(
            Path.of("../log-store/src/test/resources/dev/throughline/store/version-1.sqlite"),
            folder.resolve("old.sqlite"));
    assertThat(Run.of("list", "--json", store).column("idOrigin")).containsOnly("null");
    assertThat(Run.show("order-1", store).column("idOrigin")).containsExactly("null", "null");
    assertThat(Run.of("list", "--origin=missing,refused", store).exitCode()).isEqualTo(1);
  }

  @Test
  void aMistypedOriginIsAnError() {
    Run run = Run.of("list", "--origin=lost", folder);
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains("\"lost\" is not an origin");
  }
}
