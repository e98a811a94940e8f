package dev.throughline.logging;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.joran.JoranConfigurator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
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
    StringBuilder xml = new StringBuilder("<configuration>");
    Stream.of(variables)
        .map(v -> v.split("=", 2))
        .forEach(v -> xml.append("<property name='" + v[0] + "' value='" + v[1] + "'/>"));
    Stream.of(includes.split(" ", -1))
        .forEach(
            name -> xml.append("<include resource='dev/throughline/logging/" + name + ".xml'/>"));
    context.reset();
    JoranConfigurator configurator = new JoranConfigurator();
    configurator.setContext(context);
    try {
      configurator.doConfigure(
          new ByteArrayInputStream((xml + "</configuration>").getBytes(UTF_8)));
    } catch (Exception e) {
      throw new AssertionError(e);
    }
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
