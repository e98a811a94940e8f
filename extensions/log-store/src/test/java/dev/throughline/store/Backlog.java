package dev.throughline.store;

import ch.qos.logback.classic.LoggerContext;
import dev.throughline.Trace;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.slf4j.LoggerFactory;

/** Exits with a hook that ends as soon as a pool has logged its backlog. */
final class Backlog {
  private Backlog() {}

  /** Takes the id, and how many lines the pool logs. */
  public static void main(String[] args) {
    LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
    StoreAppender appender = (StoreAppender) context.getLogger("ROOT").getAppender("STORE");
    ExecutorService pool = Executors.newSingleThreadExecutor();
    CompletableFuture.runAsync(() -> {}, pool).join();
    Runnable work =
        () -> {
          int mostQueued = 0;
          for (int i = 0; i < Integer.parseInt(args[1]); i++) {
            context.getLogger("shop").info("{}", i);
            mostQueued =
                Math.max(mostQueued, i < Integer.parseInt(args[1]) / 2 ? 0 : appender.queued());
          }
          System.out.println("ran ahead of the disk: " + (mostQueued > 1));
        };
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () ->
                    CompletableFuture.runAsync(() -> Trace.runWithId(args[0], work), pool).join()));
    System.exit(0);
  }
}
