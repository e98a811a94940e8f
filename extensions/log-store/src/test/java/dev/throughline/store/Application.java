package dev.throughline.store;

import ch.qos.logback.classic.LoggerContext;
import dev.throughline.Scope;
import dev.throughline.Trace;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs numbered lines under one id in a JVM of its own, and never stops Logback. */
final class Application {
  private Application() {}

  /**
   * Takes the id, and how many lines to log before it exits; "idle" first awaits its input's end.
   */
  public static void main(String[] args) throws IOException {
    LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
    StoreAppender appender = (StoreAppender) context.getLogger("ROOT").getAppender("STORE");
    Logger log = context.getLogger("shop");
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  if (args[0].equals("late")) {
                    awaitQueueOfAtMost(0, appender);
                  }
                  Trace.runWithId(args[0], () -> log.info("goodbye"));
                  // Hooks run in no order, and a line that is still queued is not yet counted.
                  awaitQueueOfAtMost(0, appender);
                  System.out.println("lost " + appender.lost());
                }));
    try (Scope scope = Trace.open(args[0])) {
      for (int i = 0; i < Integer.parseInt(args[1]); i++) {
        log.atInfo().addKeyValue("padding", "x".repeat(200)).log("{}", i);
        awaitQueueOfAtMost(5000, appender);
      }
    }
    if (args[0].equals("idle")) {
      System.in.transferTo(System.out);
    }
  }

  private static void awaitQueueOfAtMost(int rows, StoreAppender appender) {
    while (appender.queued() > rows) {
      LockSupport.parkNanos(1_000_000);
    }
  }
}
