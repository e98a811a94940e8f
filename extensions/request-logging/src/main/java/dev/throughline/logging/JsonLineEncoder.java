package dev.throughline.logging;

import ch.qos.logback.classic.spi.ILoggingEvent;
import dev.throughline.internal.versions.Requirement;
import dev.throughline.logging.internal.json.JsonFields;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import net.logstash.logback.composite.loggingevent.LogLevelJsonProvider;
import net.logstash.logback.composite.loggingevent.LoggingEventFormattedTimestampJsonProvider;
import net.logstash.logback.encoder.LoggingEventCompositeJsonEncoder;
import org.jspecify.annotations.Nullable;

/** Writes each event as one line of JSON, with its id and fields at the top level, masked. */
public final class JsonLineEncoder extends LoggingEventCompositeJsonEncoder {
  private LineFormat format = new LineFormat();

  /** Logback calls this. */
  public JsonLineEncoder() {
    LogbackNeeds.KEY_VALUES.check("JsonLineEncoder");
    Requirement.probe(
            "logstash-logback-encoder",
            "5.3",
            () -> (Consumer<Boolean>) this::setFindAndRegisterJacksonModules)
        .check("JsonLineEncoder");
    var timestamp = new LoggingEventFormattedTimestampJsonProvider();
    timestamp.setFieldName("timestamp");
    timestamp.setTimeZone("UTC");
    getProviders().addProvider(timestamp);
    getProviders().addProvider(JsonFields.after(new LogLevelJsonProvider(), this::fieldsOf));
    // Values are plain by the time that they are written, so Jackson needs no modules.
    setFindAndRegisterJacksonModules(false);
  }

  /** Sets the service's name and the masking. */
  public void setFormat(LineFormat format) {
    this.format = format;
  }

  @Override
  public void start() {
    format.reportErrorsTo(this);
    super.start();
  }

  private Map<String, @Nullable Object> fieldsOf(ILoggingEvent event) {
    Map<String, @Nullable Object> line = new LinkedHashMap<>();
    line.put("logger", event.getLoggerName());
    line.put("message", format.message(event));
    line.put("service", format.service());
    line.put("thread", event.getThreadName());
    line.putAll(format.fields(event));
    List<String> path = LineFormat.path(event);
    if (!path.isEmpty()) {
      line.put("path", path);
    }
    String stackTrace = format.stackTrace(event);
    if (stackTrace != null) {
      line.put("stackTrace", stackTrace);
    }
    return line;
  }
}
