package dev.throughline.viewer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.viewer.internal.formats.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CopiesTest extends ViewerTest {
  @ParameterizedTest
  @CsvSource({
    "console, ''",
    "console, 'shop-orders-1  | '",
    "json-console, ''",
    "json-console, 'shop-orders-1  | '"
  })
  void aLineInTheStoreAndOnTheConsoleIsShownOnce(String include, String prefix) throws IOException {
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    PrintStream out = System.out;
    System.setOut(new PrintStream(printed, true, UTF_8));
    Path store;
    try {
      store =
          storeHop(
              "orders",
              "A",
              log -> {
                List.of("step", "step 1", "step 1", "two\nlines").forEach(log::info);
                log.atError().addKeyValue("n", 1).setCause(new IOException("no")).log("failed");
              },
              "logging/" + include);
    } finally {
      System.setOut(out);
    }
    Path console =
        write(
            "out.log",
            printed.toString(UTF_8).lines().map(line -> prefix + line).toArray(String[]::new));
    assertThat(Run.show("A", console).json()).hasSize(5);
    for (String zone : List.of("UTC", "Asia/Kathmandu")) {
      assertThat(
              Run.of("show", "--json", "--zone", zone, "A", console, store)
                  .column("service", "message"))
          .containsExactly(
              "orders step",
              "orders step 1",
              "orders step 1",
              "orders two\nlines",
              "orders failed");
    }
  }

  @Test
  void linesThatOnlyLookAlikeAllStay() throws IOException {
    Path store = storeHop("orders", "A", log -> log.info("done"));
    var stored = Run.show("A", store).json().get(0);
    String time = stored.get("timestamp").asText();
    write(
        "a.log",
        time + " INFO [A] not done",
        time + " WARN [A] shop done",
        time + " INFO [A] mailer done",
        Json.of(
            Json.object(
                "time",
                time,
                "level",
                "INFO",
                "rid",
                "A",
                "msg",
                "done",
                "service",
                "billing",
                "logger",
                "shop",
                "thread",
                stored.get("thread").asText())));
    assertThat(Run.show("A", folder).json()).hasSize(5);
  }
}
