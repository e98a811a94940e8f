package dev.throughline.spring.internal.resilience;

import dev.throughline.internal.warnings.Warnings;
import dev.throughline.resilience4j.TraceContextPropagator;
import io.github.resilience4j.bulkhead.ThreadPoolBulkhead;
import io.github.resilience4j.bulkhead.ThreadPoolBulkheadRegistry;

/** Adds our propagator to those of a registry's thread-pool bulkheads. */
public final class Bulkheads {
  private Bulkheads() {}

  /** Covers the bulkheads that it has, and each later one before its first task. */
  public static void follow(ThreadPoolBulkheadRegistry registry) {
    registry
        .getEventPublisher()
        .onEntryAdded(event -> follow(event.getAddedEntry()))
        .onEntryReplaced(event -> follow(event.getNewEntry()));
    registry.getAllBulkheads().forEach(Bulkheads::follow);
  }

  // Synchronized because bulkheads share a configuration, and so its list.
  private static synchronized void follow(ThreadPoolBulkhead bulkhead) {
    var propagators = bulkhead.getBulkheadConfig().getContextPropagator();
    if (propagators.stream().noneMatch(TraceContextPropagator.class::isInstance)) {
      try {
        propagators.add(new TraceContextPropagator());
      } catch (UnsupportedOperationException refused) {
        Warnings.warn(
            "Tasks of a Resilience4j bulkhead have no id; add TraceContextPropagator to "
                + bulkhead.getName(),
            refused);
      }
    }
  }
}
