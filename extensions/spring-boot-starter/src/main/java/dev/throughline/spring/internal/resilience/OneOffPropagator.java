package dev.throughline.spring.internal.resilience;

import dev.throughline.TraceContext;
import dev.throughline.resilience4j.TraceContextPropagator;
import dev.throughline.spring.internal.foreign.RepeatingTasks;
import io.github.resilience4j.common.scheduled.threadpool.configuration.ContextAwareScheduledThreadPoolConfigurationProperties;
import io.github.resilience4j.core.ContextPropagator;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.springframework.util.ObjectUtils;

/**
 * The propagator for Resilience4j's scheduler. A repeating task outlives the request that scheduled
 * it, so it gets no context. A propagator is not told which kind a task is, but the stack shows it.
 */
public final class OneOffPropagator implements ContextPropagator<TraceContext> {
  private final TraceContextPropagator all = new TraceContextPropagator();

  /** Resilience4j calls this. */
  public OneOffPropagator() {}

  /** Adds this class to the propagators that the application has set. */
  public static void addTo(ContextAwareScheduledThreadPoolConfigurationProperties scheduler) {
    scheduler.setContextPropagators(
        ObjectUtils.addObjectToArray(scheduler.getContextPropagators(), OneOffPropagator.class));
  }

  @Override
  public Supplier<Optional<TraceContext>> retrieve() {
    return () -> RepeatingTasks.isSchedulingOne() ? Optional.empty() : all.retrieve().get();
  }

  @Override
  public Consumer<Optional<TraceContext>> copy() {
    return all.copy();
  }

  @Override
  public Consumer<Optional<TraceContext>> clear() {
    return all.clear();
  }
}
