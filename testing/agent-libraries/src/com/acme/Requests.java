package com.acme;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.throughline.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.FutureTask;

/** Makes the requests. */
final class Requests {
  static final int COUNT = 200;

  interface Handler {
    void handle(String id) throws Exception;
  }

  private Requests() {}

  /** Each has a thread of its own. All are open before any is handled, and until all have been. */
  static void overlap(Handler handler) throws Exception {
    CyclicBarrier together = new CyclicBarrier(COUNT);
    List<FutureTask<?>> requests = new ArrayList<>();
    for (int n = 0; n < COUNT; n++) {
      String id = "request-" + n;
      Callable<?> request =
          () -> {
            together.await(60, SECONDS);
            handler.handle(id);
            return together.await(60, SECONDS);
          };
      FutureTask<?> task = new FutureTask<>(() -> Trace.callWithId(id, request::call));
      requests.add(task);
      new Thread(task).start();
    }
    for (FutureTask<?> request : requests) {
      request.get();
    }
  }

  /** Runs in a request that owns none of the counted work, as one that sets a library up lazily. */
  static <T> T another(Callable<T> work) throws Exception {
    return Trace.callWithId("another-request", work::call);
  }
}
