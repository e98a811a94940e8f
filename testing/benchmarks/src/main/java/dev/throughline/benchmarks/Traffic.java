package dev.throughline.benchmarks;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.Appender;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.store.StoreAppender;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.MDC;

/**
 * Numbered requests with random ids, each with two fields and five lines, logged to one appender.
 */
final class Traffic implements AutoCloseable {
  static final int LINES = 5;
  static final String LOGGER = "com.shop.orders.Checkout";
  static final String MESSAGE =
      "reserved {} items in the warehouse, and handed the order on to billing";

  private static final int MAX_QUEUED = 50_000;

  private final LoggerContext context = new LoggerContext();
  private final Appender<ILoggingEvent> appender;
  private int requests;

  Traffic(Function<LoggerContext, Appender<ILoggingEvent>> make) {
    context.setMDCAdapter(MDC.getMDCAdapter());
    appender = make.apply(context);
    appender.setContext(context);
    appender.start();
    if (!appender.isStarted()) {
      throw new IllegalStateException(context.getStatusManager().getCopyOfStatusList().toString());
    }
    context.getLogger(LOGGER).addAppender(appender);
  }

  static Traffic toStore(Path file) {
    StoreAppender store = new StoreAppender();
    store.setFile(file.toString());
    store.setMaxSize("20GB");
    return new Traffic(context -> store);
  }

  static String idOf(int request) {
    SplittableRandom random = new SplittableRandom(request);
    return new UUID(random.nextLong(), random.nextLong()).toString();
  }

  /** Returns when all is written. It holds back rather than overrun a store's queue. */
  void send(int count) {
    Logger log = context.getLogger(LOGGER);
    for (int end = requests + count; requests < end; requests++) {
      try (Scope scope = Trace.open(idOf(requests))) {
        Trace.put("tenant", "acme");
        Trace.put("userId", "u" + requests);
        for (int line = 0; line < LINES; line++) {
          log.info(MESSAGE, line);
        }
      }
      awaitQueue(MAX_QUEUED);
    }
    awaitQueue(0);
  }

  private void awaitQueue(int rows) {
    if (appender instanceof StoreAppender store) {
      while (store.queued() > rows) {
        LockSupport.parkNanos(200_000);
      }
      if (store.lost() > 0) {
        throw new IllegalStateException("The store lost " + store.lost() + " lines");
      }
    }
  }

  @Override
  public void close() {
    appender.stop();
  }
}
