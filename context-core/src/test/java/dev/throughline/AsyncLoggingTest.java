package dev.throughline;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.appender.AbstractAppender;
import org.apache.logging.log4j.core.async.AsyncLoggerContext;
import org.apache.logging.log4j.core.config.Property;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

/** The queue drains only after every scope has closed. */
class AsyncLoggingTest extends CoreTest {
  private final Seen written = new Seen();
  private final CompletableFuture<Void> scopesClosed = new CompletableFuture<>();

  @Test
  void eachLineKeepsTheIdAndFieldsThatItWasLoggedWith() throws Exception {
    try (Backend backend = LogLines.onLogback() ? new Logback() : new Log4j()) {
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

  private void write(String message, Supplier<Map<String, String>> mdc) {
    scopesClosed.orTimeout(60, SECONDS).join();
    written.note(message + " " + new TreeMap<>(mdc.get()));
  }

  private interface Backend extends AutoCloseable {
    void log(String message);

    @Override
    void close();
  }

  private final class Logback implements Backend {
    private final LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
    private final AsyncAppender async = new AsyncAppender();

    Logback() {
      AppenderBase<ILoggingEvent> slow =
          new AppenderBase<>() {
            @Override
            protected void append(ILoggingEvent event) {
              write(event.getMessage(), event::getMDCPropertyMap);
            }
          };
      slow.start();
      async.setContext(context);
      async.addAppender(slow);
      async.start();
      context.getLogger("async").setAdditive(false);
      context.getLogger("async").addAppender(async);
    }

    @Override
    public void log(String message) {
      context.getLogger("async").info(message);
    }

    @Override
    public void close() {
      context.getLogger("async").detachAndStopAllAppenders();
    }
  }

  private final class Log4j implements Backend {
    private final AsyncLoggerContext context = new AsyncLoggerContext("async");

    Log4j() {
      AbstractAppender slow =
          new AbstractAppender("slow", null, null, false, Property.EMPTY_ARRAY) {
            @Override
            public void append(LogEvent event) {
              write(event.getMessage().getFormattedMessage(), () -> event.getContextData().toMap());
            }
          };
      slow.start();
      context.start();
      context.getConfiguration().getRootLogger().addAppender(slow, null, null);
    }

    @Override
    public void log(String message) {
      context.getLogger("async").info(message);
    }

    @Override
    public void close() {
      context.stop();
    }
  }
}
