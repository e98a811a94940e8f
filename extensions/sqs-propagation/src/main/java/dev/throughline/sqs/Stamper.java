package dev.throughline.sqs;

import dev.throughline.Propagator;
import dev.throughline.TraceConfig;
import dev.throughline.TraceContext;
import dev.throughline.internal.warnings.Counts;
import dev.throughline.internal.warnings.Warnings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Writes the context into one service's outgoing messages, as far as there is room. */
final class Stamper {
  /** How to read and copy one class of message, or of a batch's entry. */
  record Shape<M, V>(
      AttributeType<V> type,
      Function<M, Map<String, V>> attributes,
      ToLongFunction<M> bodySize,
      BiFunction<M, Map<String, V>, M> withAttributes) {}

  private final String transport;
  private final Propagator<Attributes<?>> propagator;

  Stamper(String transport, @Nullable TraceConfig config) {
    this.transport = transport;
    propagator =
        config == null
            ? Propagator.of(transport, Attributes.CARRIER)
            : Propagator.of(transport, Attributes.CARRIER, config);
    // Shown from the start, so that an alert sees the first rise.
    List.of("id", "also-write", "fields")
        .forEach(what -> Counts.of(transport + ".left-out." + what));
  }

  TraceConfig config() {
    return propagator.config();
  }

  /** Whether the name at the end of a queue's URL or a topic's ARN is not excluded. */
  boolean covers(@Nullable String address) {
    if (address == null) {
      return false;
    }
    String path = address.endsWith("/") ? address.substring(0, address.length() - 1) : address;
    int start = Math.max(path.lastIndexOf('/'), path.lastIndexOf(':')) + 1;
    return !config().excludes(path.substring(start));
  }

  <M, V> M stamp(Shape<M, V> shape, M message, TraceContext context) {
    return stampAll(shape, List.of(message), context).get(0);
  }

  /** Returns copies. Every message of a batch gets its id before any gets its fields. */
  <M, V> List<M> stampAll(Shape<M, V> shape, List<M> batch, TraceContext context) {
    List<Draft<V>> drafts = new ArrayList<>(batch.size());
    long originalSize = 0;
    long size = 0;
    for (M message : batch) {
      Draft<V> draft =
          new Draft<>(
              shape.type(),
              shape.attributes().apply(message),
              shape.bodySize().applyAsLong(message),
              propagator,
              context);
      drafts.add(draft);
      originalSize += draft.originalSize;
      size += draft.size();
    }
    long room = add(drafts, draft -> draft.id, Draft.limitFor(originalSize) - size, "id");
    room = add(drafts, draft -> draft.furtherIds, room, "also-write");
    add(drafts, draft -> draft.fields, room, "fields");
    List<M> copies = new ArrayList<>(batch.size());
    for (int i = 0; i < batch.size(); i++) {
      copies.add(shape.withAttributes().apply(batch.get(i), drafts.get(i).attributes()));
    }
    return copies;
  }

  /** Adds one part to each message, and returns the bytes that the batch then has left. */
  private <V> long add(
      List<Draft<V>> drafts, Function<Draft<V>, Map<String, V>> partOf, long room, String what) {
    long left = room;
    for (Draft<V> draft : drafts) {
      Map<String, V> part = partOf.apply(draft);
      long before = draft.size();
      if (!part.isEmpty() && (draft.isFull || !draft.add(part, left))) {
        draft.isFull = true;
        Counts.of(transport + ".left-out." + what).increment();
        String cause = " message: too many attributes or bytes, or a name that AWS forbids";
        Warnings.warn("Left out the " + what + " attributes of an " + transport + cause, null);
      }
      left -= draft.size() - before;
    }
    return left;
  }
}
