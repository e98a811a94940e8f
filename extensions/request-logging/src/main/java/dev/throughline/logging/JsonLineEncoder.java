package dev.throughline.logging;

import ch.qos.logback.classic.spi.ILoggingEvent;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.throughline.internal.versions.Requirement;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import net.logstash.logback.composite.AbstractJsonProvider;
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
    getProviders().addProvider(new Line());
    // Values are plain by the time that they are written, so Jackson needs no modules.
    setFindAndRegisterJacksonModules(false);
  }

  /** Sets the service's name and the masking. */
  public void setFormat(LineFormat format) {
    this.format = format;
  }

  private final class Line extends AbstractJsonProvider<ILoggingEvent> {
    @Override
    public void writeTo(JsonGenerator json, ILoggingEvent event) throws IOException {
      json.writeStringField("level", event.getLevel().toString());
      json.writeStringField("logger", event.getLoggerName());
      json.writeStringField("message", format.message(event));
      json.writeStringField("service", format.service());
      json.writeStringField("thread", event.getThreadName());
      for (Map.Entry<String, @Nullable Object> field : format.fields(event).entrySet()) {
        if (field.getValue() instanceof String text) {
          json.writeStringField(field.getKey(), text);
        } else {
          json.writeObjectField(field.getKey(), field.getValue());
        }
      }
      List<String> path = LineFormat.path(event);
      if (!path.isEmpty()) {
        json.writeObjectField("path", path);
      }
      String stackTrace = format.stackTrace(event);
      if (stackTrace != null) {
        json.writeStringField("stackTrace", stackTrace);
      }
    }
  }
}
