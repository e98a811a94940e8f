package dev.throughline.logging;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.throughline.Scope;
import dev.throughline.Trace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** Public, because a setting names its rule. */
public class SetUpsTest {
  private static final Logger log = LoggerFactory.getLogger("shop");

  /** A user's rule. */
  public static final class Digits implements Masking.Rule {
    @Override
    public String apply(String key, String value) {
      return value.replaceAll("\\d{16}", "CARD");
    }
  }

  @Test
  void aJsonLineHasItsKeysAndNoFieldOverwritesThem() {
    try (Console console = new Console("json-console", "SERVICE_NAME=orders");
        Scope a = Trace.open("token=1");
        Scope step = Trace.step("Orders.place")) {
      Trace.put("level", "forged");
      Trace.put("apiToken", "t0p");
      log.atError()
          .addKeyValue("count", 3)
          .addKeyValue("count", 4)
          .addKeyValue("requestId", "forged")
          .setCause(new IOException("at db://u:t0p@host"))
          .log("hello {}", "you");

      JsonNode line = console.json().get(0);
      assertThat(Instant.parse(line.get("timestamp").asText())).isBeforeOrEqualTo(Instant.now());
      assertThat(
              console.column(
                  "level",
                  "logger",
                  "message",
                  "service",
                  "requestId",
                  "_level",
                  "apiToken",
                  "count",
                  "_count"))
          .containsExactly("ERROR shop hello you orders token=1 forged *** 3 4");
      assertThat(line.get("path").get(0).asText()).isEqualTo("Orders.place");
      assertThat(line.get("stackTrace").asText())
          .contains("IOException: at db://u:***@host", "SetUpsTest");
    }
  }

  @Test
  void everyLineParsesWhateverItHolds() {
    Random random = new Random(7);
    String alphabet = "\"\\{}[]:=,/@ \n\r\t\0\033aé東" + (char) 0xd800 + (char) 0x2028;
    Supplier<String> text =
        () ->
            random
                .ints(random.nextInt(30), 0, alphabet.length())
                .mapToObj(i -> i == 0 ? "\"token\"" : "" + alphabet.charAt(i))
                .collect(Collectors.joining());
    try (Console console = new Console("json-console")) {
      for (int i = 0; i < 1000; i++) {
        try (var mdc = MDC.putCloseable(text.get(), text.get())) {
          log.atInfo()
              .addKeyValue(text.get(), Map.of(text.get(), List.of(text.get(), Double.NaN)))
              .setCause(new IOException(text.get()))
              .log(text.get());
        }
      }
      assertThat(console.json()).hasSize(1000);
    }
  }

  @Test
  void nothingCanForgeALineOnTheColouredConsole() {
    String forged = "\r\n12:00:00.000 ERROR forged\033[2J";
    try (Console console = new Console("console");
        Scope a = Trace.open("A");
        var mdc = MDC.putCloseable("theirs", forged)) {
      Trace.put("note", forged);
      log.warn("hello " + forged, new IOException(forged));
      assertThat(console.lines().get(0)).contains("WARN", "[A]", "hello");
      assertThat(console.lines()).noneMatch(line -> line.contains("\033[2J"));
      assertThat(console.lines().stream().skip(1))
          .isNotEmpty()
          .allMatch(line -> line.startsWith("    | "));
    }
  }

  @Test
  void theNamesThePlaceholderAndARuleAreSettable() {
    try (Console console =
        new Console(
            "json-console",
            "LOG_MASK_NAMES=pin, iban",
            "LOG_MASK_WITH=hidden",
            "LOG_MASK_RULE=" + Digits.class.getName())) {
      log.atInfo()
          .addKeyValue("cardPin", 1234)
          .addKeyValue("token", "shown")
          .log("paid with 4111111111111111");
      assertThat(console.column("message", "cardPin", "token"))
          .containsExactly("paid with CARD hidden shown");
    }
  }

  @Test
  void filesAreMadeSortedAndRotatedBesideAConsole(@TempDir Path temporary) throws IOException {
    Path folder = temporary.resolve("new/logs");
    try (Console console =
        new Console("files json-console", "LOG_DIR=" + folder, "LOG_FILE_SIZE=2KB")) {
      log.info("plain");
      log.error("bad");
      LoggerFactory.getLogger("dev.throughline.access").info("served");
      assertThat(console.column("message")).containsExactly("plain", "bad", "served");
      Map<String, List<String>> messages = new TreeMap<>();
      for (String name : List.of("app", "error", "access")) {
        messages.put(
            name,
            Files.readAllLines(folder.resolve(name + ".log")).stream()
                .map(line -> Console.parse(line).get("message").asText())
                .toList());
      }
      assertThat(messages).hasToString("{access=[served], app=[plain, bad, served], error=[bad]}");
      await()
          .until(
              () -> {
                log.info("x".repeat(1000));
                try (Stream<Path> files = Files.list(folder)) {
                  return files.anyMatch(file -> file.toString().endsWith(".log.gz"));
                }
              });
    }
  }
}
