package dev.throughline;

import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.appender.AbstractAppender;
import org.apache.logging.log4j.core.async.AsyncLoggerContext;
import org.apache.logging.log4j.core.config.Property;

/** Log4j2's async loggers. */
final class AsyncLog4j implements AsyncLoggingTest.Backend {
  private final AsyncLoggerContext context = new AsyncLoggerContext("async");

  AsyncLog4j(AsyncLoggingTest test) {
    AbstractAppender slow =
        new AbstractAppender("slow", null, null, false, Property.EMPTY_ARRAY) {
          @Override
          public void append(LogEvent event) {
            test.write(
                event.getMessage().getFormattedMessage(), () -> event.getContextData().toMap());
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
