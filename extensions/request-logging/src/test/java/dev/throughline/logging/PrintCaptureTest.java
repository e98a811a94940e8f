package dev.throughline.logging;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Scope;
import dev.throughline.Trace;
import java.io.IOException;
import java.io.PrintStream;
import java.util.Collections;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

@SuppressWarnings("SystemOut")
class PrintCaptureTest {
  @Test
  void linesStackTracesAndLeftoversBecomeOneEventEachAndItIsReversible() {
    try (Console console = new Console("json-console")) {
      PrintStream before = System.out;
      try (PrintCapture capture = PrintCapture.start()) {
        try (Scope a = Trace.open("A")) {
          System.out.print("Zoë ");
          System.out.printf("%d%n", 7);
          LoggerFactory.getLogger("shop").info("logged");
          new IOException("outer", new IOException("inner")).printStackTrace();
          System.out.print("unfinished");
        }
        Trace.runWithId("B", () -> System.out.print('b'));
      }
      assertThat(System.out).isSameAs(before);
      assertThat(console.column("requestId", "logger", "message"))
          .containsExactly(
              "A stdout Zoë 7",
              "A shop logged",
              "A stderr java.io.IOException: outer",
              "A stdout unfinished",
              "B stdout b");
      assertThat(console.json().get(2).get("stackTrace").asText())
          .contains("Caused by: java.io.IOException: inner");
    }
  }

  @Test
  void threadsThatPrintAndLogAtOnceNeitherMixNorDeadlock() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(4);
    try (Console console = new Console("json-console");
        PrintCapture capture = PrintCapture.start()) {
      Runnable work =
          () -> {
            Trace.requireId().chars().forEach(c -> System.out.print((char) c));
            LoggerFactory.getLogger("shop").info(Trace.requireId());
            System.out.println();
          };
      pool.invokeAll(Collections.nCopies(300, Executors.callable(Trace.bindId(work))), 60, SECONDS);
      assertThat(console.column("message")).hasSize(600).isEqualTo(console.column("requestId"));
    } finally {
      pool.shutdownNow();
    }
  }
}
