package dev.throughline.kafka.internal.streams;

import dev.throughline.TraceContext;
import dev.throughline.kafka.internal.foreign.KafkaNames;
import dev.throughline.kafka.internal.streams.InHand.Origin;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/**
 * The contexts of one task's latest session updates. The cache of a session store with headers lets
 * a result go with no headers at all, but with the place of the record that updated it last.
 */
final class SessionIds {
  private static final int MAX_RECORDS = 4096;
  private static final String STORE = "org.apache.kafka.streams.state.SessionStoreWithHeaders";
  private static final Map<ProcessingContext, SessionIds> OF_TASK =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final Map<Origin, TraceContext> contexts = new LinkedHashMap<>();
  private boolean isNeeded;

  /** All processors of a task are given the same object, and one thread at a time runs them. */
  static SessionIds of(ProcessingContext task) {
    return OF_TASK.computeIfAbsent(task, unused -> new SessionIds());
  }

  /** Tells whether this store loses headers, and if so, starts to remember. */
  boolean watch(ProcessingContext task, String storeName) {
    Object store = task.getStateStore(storeName);
    boolean losesHeaders = store != null && KafkaNames.isA(store.getClass(), STORE);
    isNeeded |= losesHeaders;
    return losesHeaders;
  }

  /** A place that stands for two requests, or for a result without an id, names nobody. */
  void remember(Origin origin, TraceContext context) {
    if (isNeeded && origin.offset() >= 0) {
      contexts.merge(
          origin.withoutId(),
          context,
          (old, next) -> Objects.equals(old.id(), next.id()) ? next : TraceContext.empty());
      if (contexts.size() > MAX_RECORDS) {
        contexts.remove(contexts.keySet().iterator().next());
      }
    }
  }

  TraceContext at(Origin origin) {
    return contexts.getOrDefault(origin.withoutId(), TraceContext.empty());
  }
}
