package dev.throughline.logging;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.LoggerContext;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.throughline.fixtures.Includes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** Configures Logback from our includes, as a user would, and keeps what reaches the console. */
final class Console implements AutoCloseable {
  private static final ObjectMapper STRICT =
      new ObjectMapper()
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private final LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
  private final PrintStream original = System.out;
  private final ByteArrayOutputStream printed = new ByteArrayOutputStream();

  Console(String includes, String... variables) {
    System.setOut(new PrintStream(printed, true, UTF_8));
    configure(includes, variables);
  }

  void configure(String includes, String... variables) {
    Includes.configure(
        context,
        Stream.of(includes.split(" ", -1)).map(name -> "logging/" + name).toList(),
        variables);
  }

  List<String> lines() {
    return printed.toString(UTF_8).lines().toList();
  }

  List<JsonNode> json() {
    return lines().stream().map(Console::parse).toList();
  }

  /** Each line's values under these keys, with blanks between them. */
  List<String> column(String... keys) {
    return json().stream()
        .map(
            line ->
                Stream.of(keys)
                    .map(key -> line.path(key).asText("-"))
                    .collect(Collectors.joining(" ")))
        .toList();
  }

  static JsonNode parse(String line) {
    try {
      return STRICT.readTree(line);
    } catch (IOException e) {
      throw new AssertionError(line, e);
    }
  }

  @Override
  public void close() {
    context.reset();
    System.setOut(original);
  }
}
