package dev.throughline.http.internal.clients;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;

/** Like the JDK client's own futures, this one and those derived from it abort the exchange. */
final class CancellingFuture<T> extends CompletableFuture<T> {
  private final AtomicReference<Future<?>> exchange;
  private final AtomicBoolean aborted;

  CancellingFuture() {
    this(new AtomicReference<>(completedFuture(null)), new AtomicBoolean());
  }

  private CancellingFuture(AtomicReference<Future<?>> exchange, AtomicBoolean aborted) {
    this.exchange = exchange;
    this.aborted = aborted;
  }

  void cancels(Future<?> underWay) {
    exchange.set(underWay);
    if (aborted.get()) {
      underWay.cancel(true);
    }
  }

  @Override
  public <U> CompletableFuture<U> newIncompleteFuture() {
    return new CancellingFuture<>(exchange, aborted);
  }

  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    boolean underWay = !isDone();
    boolean cancelled = super.cancel(mayInterruptIfRunning);
    if (underWay && mayInterruptIfRunning) {
      aborted.set(true);
      requireNonNull(exchange.get()).cancel(true);
    }
    return cancelled;
  }
}
