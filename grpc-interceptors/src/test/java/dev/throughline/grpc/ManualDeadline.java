package dev.throughline.grpc;

import static java.util.concurrent.TimeUnit.MINUTES;

import io.grpc.Context;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeoutException;

/** A deadline that passes when the test says so, and never before the call has arrived. */
final class ManualDeadline implements AutoCloseable {
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  final Context.CancellableContext context = Context.current().withDeadlineAfter(5, MINUTES, timer);

  /** Does what gRPC's timer would. */
  void pass() {
    context.cancel(new TimeoutException());
  }

  @Override
  public void close() {
    context.close();
    timer.shutdownNow();
  }
}
