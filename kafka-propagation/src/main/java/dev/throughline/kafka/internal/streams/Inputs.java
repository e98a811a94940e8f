package dev.throughline.kafka.internal.streams;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/**
 * How far one task has read. A record comes to each child of its source, and its place comes again
 * when a cache lets a result go, but it is one input.
 */
final class Inputs {
  private static final Map<ProcessingContext, Inputs> OF_TASK =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** A task has one partition of each topic. */
  private final Map<String, Long> offsets = new HashMap<>();

  /** For a task that is starting, perhaps again and from an earlier offset. */
  static Inputs startedBy(ProcessingContext task) {
    Inputs inputs = OF_TASK.computeIfAbsent(task, unused -> new Inputs());
    inputs.offsets.clear();
    return inputs;
  }

  /** Returns true once for each record, and never for a punctuation. */
  boolean advanceTo(String topic, long offset) {
    boolean isNew = offset > offsets.getOrDefault(topic, -1L);
    if (isNew) {
      offsets.put(topic, offset);
    }
    return isNew;
  }
}
