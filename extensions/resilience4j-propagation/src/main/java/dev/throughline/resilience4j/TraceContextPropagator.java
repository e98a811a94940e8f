package dev.throughline.resilience4j;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import io.github.resilience4j.core.ContextPropagator;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Runs each task of a thread-pool bulkhead in the context that submitted it. It is thread-safe.
 *
 * <pre>{@code
 * ThreadPoolBulkheadConfig.custom().contextPropagator(new TraceContextPropagator()).build();
 * }</pre>
 *
 * <p>For a scheduler use {@link Trace#wrap(java.util.concurrent.ScheduledExecutorService)}: with a
 * propagator, every run of a periodic task would have the id of the request that scheduled it.
 *
 * @since 0.3.0
 */
public final class TraceContextPropagator implements ContextPropagator<TraceContext> {
  // One stack for all instances: Resilience4j clears several propagators in the order of copying.
  private static final ThreadLocal<Deque<Scope>> OPEN = ThreadLocal.withInitial(ArrayDeque::new);

  /** Makes a propagator. Resilience4j calls this when its settings name the class. */
  public TraceContextPropagator() {}

  @Override
  public Supplier<Optional<TraceContext>> retrieve() {
    return () -> Optional.of(Trace.current());
  }

  @Override
  @SuppressWarnings("MustBeClosedChecker")
  public Consumer<Optional<TraceContext>> copy() {
    return context -> OPEN.get().push(context.orElse(TraceContext.empty()).open());
  }

  @Override
  public Consumer<Optional<TraceContext>> clear() {
    return context -> {
      Deque<Scope> open = OPEN.get();
      Scope scope = open.poll();
      if (open.isEmpty()) {
        OPEN.remove();
      }
      if (scope != null) {
        scope.close();
      }
    };
  }
}
