package dev.throughline.kafka.internal.streams;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.throughline.Propagator;
import dev.throughline.TraceConfig;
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
  static Headers copyOf(Iterable<Header> headers) {
    return new ProducerRecord<>("", null, "", "", headers).headers();
  }

  /** Takes the id and the listed fields out of a copy of the headers. All else keeps its order. */
  static void removeFrom(Headers headers, Propagator<Headers> propagator) {
    TraceConfig config = propagator.config();
    Header[] all = headers.toArray();
    boolean hasOtherSource = false;
    for (Header header : all) {
      headers.remove(header.key());
    }
    for (Header header : all) {
      hasOtherSource |= isOneOf(header, config.alsoRead());
      if (isOneOf(header, List.of(Baggage.HEADER))) {
        addWithoutFields(header, headers, config);
      } else if (!isOneOf(header, List.of(config.header()))
          && !isOneOf(header, config.fields().values())) {
        headers.add(header);
      }
    }
    if (hasOtherSource) {
      // That header is not ours to remove, and would be read in place of a missing one.
      propagator.inject(propagator.extract(copyOf(List.of())), headers);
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
