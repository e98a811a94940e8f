package dev.throughline.sqs;

import dev.throughline.Propagator;
import dev.throughline.TraceConfig;
import dev.throughline.TraceContext;
import dev.throughline.internal.wire.Baggage;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/**
 * An outgoing message, with what the propagator wrote held back until there is known to be room.
 * What the propagator replaced is gone from the start, since it may be another request's.
 */
final class Draft<V> {
  private static final int MAX_ATTRIBUTES = 10;
  private static final long OLD_MAX_BYTES = 256 * 1024;
  private static final long MAX_BYTES = 1024 * 1024;

  final Map<String, V> id = new LinkedHashMap<>();
  final Map<String, V> furtherIds = new LinkedHashMap<>();
  final Map<String, V> fields = new LinkedHashMap<>();
  final long originalSize;
  private final Attributes<V> attributes;
  private final int maxAttributes;
  private long size;

  /** A message that had no room for one part gets none of the later ones. */
  boolean isFull;

  Draft(
      AttributeType<V> type,
      Map<String, V> original,
      long bodySize,
      Propagator<Attributes<?>> propagator,
      TraceContext context) {
    attributes = new Attributes<>(type, new LinkedHashMap<>(original));
    originalSize = bodySize + attributes.size();
    maxAttributes = Math.max(MAX_ATTRIBUTES, original.size());
    propagator.inject(context, attributes);
    TraceConfig config = propagator.config();
    for (String name : new ArrayList<>(attributes.byName().keySet())) {
      if (!Objects.equals(attributes.byName().get(name), original.get(name))) {
        holdBack(name, config);
      }
    }
    size = bodySize + attributes.size();
  }

  /**
   * The size up to which a message or batch may grow. SNS and older queues allow 256 KiB, and newer
   * queues 1 MiB; what is within either limit stays within it.
   */
  static long limitFor(long size) {
    return size <= OLD_MAX_BYTES ? OLD_MAX_BYTES : Math.max(size, MAX_BYTES);
  }

  private void holdBack(String name, TraceConfig config) {
    String lower = name.toLowerCase(Locale.ROOT);
    V written = Objects.requireNonNull(attributes.byName().remove(name));
    if (lower.equals(config.header())) {
      id.put(name, written);
    } else if (config.alsoWrite().contains(lower)) {
      furtherIds.put(name, written);
    } else {
      fields.put(name, written);
      if (lower.equals(Baggage.HEADER)) {
        List<String> others =
            Baggage.members(Objects.toString(attributes.type().text().apply(written))).stream()
                .filter(member -> !config.fields().containsKey(Baggage.nameOf(member)))
                .toList();
        attributes.set(name, String.join(",", others));
      }
    }
  }

  /** Adds all of these attributes, or none. {@code room} is what the batch has left, in bytes. */
  boolean add(Map<String, V> part, long room) {
    int count = attributes.byName().size();
    long growth = 0;
    for (Map.Entry<String, V> added : part.entrySet()) {
      String name = added.getKey();
      if (!Attributes.isAllowed(name)) {
        return false;
      }
      V replaced = attributes.byName().get(name);
      count += replaced == null ? 1 : 0;
      growth +=
          attributes.type().sizeOf(name, added.getValue())
              - attributes.type().sizeOf(name, replaced);
    }
    if (count > maxAttributes || growth > Math.min(room, limitFor(originalSize) - size)) {
      return false;
    }
    attributes.byName().putAll(part);
    size += growth;
    return true;
  }

  long size() {
    return size;
  }

  Map<String, V> attributes() {
    return attributes.byName();
  }
}
