package dev.throughline;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import org.slf4j.LoggerFactory;

/** Logback's async appender, in a class that is loaded only where Logback is. */
final class AsyncLogback implements AsyncLoggingTest.Backend {
  private final LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
  private final AsyncAppender async = new AsyncAppender();

  AsyncLogback(AsyncLoggingTest test) {
    AppenderBase<ILoggingEvent> slow =
        new AppenderBase<>() {
          @Override
          protected void append(ILoggingEvent event) {
            test.write(event.getMessage(), event::getMDCPropertyMap);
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
