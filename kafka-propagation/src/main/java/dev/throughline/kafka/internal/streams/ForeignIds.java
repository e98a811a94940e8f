package dev.throughline.kafka.internal.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.throughline.Propagator;
import dev.throughline.TraceConfig;
import dev.throughline.internal.diagnostics.Traffic;
import dev.throughline.internal.wire.Baggage;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;

/**
 * Streams copies an input's headers to its outputs by itself, also where that id must not go on.
 */
final class ForeignIds {
  private ForeignIds() {}

  /** A record is the only public maker of headers. */
  private static Headers noHeaders() {
    return new ProducerRecord<>("", "").headers();
  }

  /** Undoes {@link #removeFrom}. */
  static void putBack(Header[] before, Headers headers) {
    clear(headers);
    for (Header header : before) {
      headers.add(header);
    }
  }

  private static void clear(Headers headers) {
    for (Header header : headers.toArray()) {
      headers.remove(header.key());
    }
  }

  /** Takes the id and the listed fields out of the headers. All else keeps its order. */
  static void removeFrom(Headers headers, Propagator<Headers> propagator) {
    TraceConfig config = propagator.config();
    Header[] all = headers.toArray();
    boolean hasOtherSource = false;
    clear(headers);
    for (Header header : all) {
      boolean isId =
          isOneOf(header, List.of(config.header())) || isOneOf(header, config.alsoWrite());
      hasOtherSource |= !isId && isOneOf(header, config.alsoRead());
      if (isOneOf(header, List.of(Baggage.HEADER))) {
        addWithoutFields(header, headers, config);
      } else if (!isId && !isOneOf(header, config.fields().values())) {
        headers.add(header);
      }
    }
    if (hasOtherSource) {
      // That header is not ours to remove, and would be read in place of a missing one.
      Traffic.runUncounted(() -> propagator.inject(propagator.extract(noHeaders()), headers));
    }
  }

  private static void addWithoutFields(Header baggage, Headers headers, TraceConfig config) {
    List<String> members =
        baggage.value() == null ? List.of() : Baggage.members(new String(baggage.value(), UTF_8));
    List<String> others =
        members.stream().filter(m -> !config.fields().containsKey(Baggage.nameOf(m))).toList();
    if (others.size() == members.size()) {
      headers.add(baggage);
    } else if (!others.isEmpty()) {
      headers.add(baggage.key(), String.join(",", others).getBytes(UTF_8));
    }
  }

  private static boolean isOneOf(Header header, Iterable<String> names) {
    for (String name : names) {
      if (name.equalsIgnoreCase(header.key())) {
        return true;
      }
    }
    return false;
  }
}
