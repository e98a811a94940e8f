package dev.throughline.logging;

import static java.util.Objects.requireNonNull;

import dev.throughline.HopListener;
import dev.throughline.internal.text.Glob;
import dev.throughline.internal.versions.Requirement;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.spi.LoggingEventBuilder;

/**
 * Logs a line for each inbound call or message, the same on every transport, to the logger {@code
 * dev.throughline.access}. Register it as a hop listener. Immutable.
 */
public final class AccessLog implements HopListener {
  private static final Logger log = LoggerFactory.getLogger("dev.throughline.access");

  private final List<Glob> ignored;
  private final @Nullable Function<Event, String> startMessage;
  private final Function<Event, String> endMessage;

  /** Logs the end of every hop. */
  public AccessLog() {
    this(
        List.of(),
        null,
        hop -> hop.operation() + " " + Objects.toString(hop.status(), hop.outcome().name()));
  }

  private AccessLog(
      List<Glob> ignored,
      @Nullable Function<Event, String> startMessage,
      Function<Event, String> endMessage) {
    Requirement.FLUENT_LOGGING.check("AccessLog");
    this.ignored = ignored;
    this.startMessage = startMessage;
    this.endMessage = endMessage;
  }

  /** Returns a log without the operations or HTTP paths that match; {@code *} is any text. */
  public AccessLog ignoring(String... patterns) {
    return new AccessLog(
        Stream.concat(ignored.stream(), Stream.of(patterns).map(Glob::of)).toList(),
        startMessage,
        endMessage);
  }

  /** Returns a log that also has a line as each hop starts. */
  public AccessLog withStartLine() {
    return withStartLine(hop -> hop.operation() + " started");
  }

  /** Returns a log that also has this line as each hop starts. */
  public AccessLog withStartLine(Function<Event, String> message) {
    return new AccessLog(ignored, requireNonNull(message, "message"), endMessage);
  }

  /** Returns a log with this message as each hop ends. */
  public AccessLog withEndLine(Function<Event, String> message) {
    return new AccessLog(ignored, startMessage, requireNonNull(message, "message"));
  }

  @Override
  public void hopStarted(Event hop) {
    if (startMessage != null && isLogged(hop)) {
      line(hop).log(startMessage.apply(hop));
    }
  }

  @Override
  public void hopEnded(Event hop) {
    if (!isLogged(hop)) {
      return;
    }
    LoggingEventBuilder line =
        line(hop)
            .addKeyValue("outcome", hop.outcome().name())
            .addKeyValue("latencyMs", TimeUnit.MICROSECONDS.convert(hop.duration()) / 1000.0);
    if (hop.status() != null) {
      line = line.addKeyValue("status", hop.status());
    }
    for (Map.Entry<String, String> body : bodiesOf(hop).entrySet()) {
      line = line.addKeyValue(body.getKey(), body.getValue());
    }
    line.log(endMessage.apply(hop));
  }

  /** Returns {@code requestBody} and {@code responseBody} if a {@link BodyLog} has copied them. */
  public static Map<String, String> bodiesOf(Event hop) {
    Bodies bodies = hop.context().get(Bodies.KEY);
    return bodies == null
        ? Map.of()
        : new TreeMap<>(
            Map.of(
                "requestBody", bodies.request().text(), "responseBody", bodies.response().text()));
  }

  private boolean isLogged(Event hop) {
    String path = String.valueOf(hop.details().getOrDefault("path", hop.operation()));
    return log.isInfoEnabled()
        && ignored.stream().noneMatch(glob -> glob.matches(hop.operation()) || glob.matches(path));
  }

  private static LoggingEventBuilder line(Event hop) {
    LoggingEventBuilder line =
        log.atInfo()
            .addKeyValue("transport", hop.transport())
            .addKeyValue("operation", hop.operation())
            .addKeyValue("idOrigin", Objects.toString(hop.context().origin(), null));
    for (Map.Entry<String, Object> detail : hop.details().entrySet()) {
      // On a line, "path" is the call path.
      line =
          line.addKeyValue(
              detail.getKey().equals("path") ? "httpPath" : detail.getKey(), detail.getValue());
    }
    return line;
  }
}
