package app;

import dev.throughline.Scope;
import dev.throughline.Trace;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

public class Main {
  public static void main(String[] args) throws Exception {
    ExecutorService pool = Trace.wrap(Executors.newSingleThreadExecutor());
    try (Scope scope = Trace.open("A")) {
      pool.submit(() -> System.out.println("task " + Trace.currentId())).get();
    } finally {
      pool.shutdown();
    }
  }
}
