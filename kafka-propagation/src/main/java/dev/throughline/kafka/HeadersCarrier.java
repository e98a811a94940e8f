package dev.throughline.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.throughline.Carrier;
import dev.throughline.internal.wire.CaseSensitive;
import dev.throughline.internal.wire.HeaderNames;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** A record's headers. Of repeated ones the last counts, as in {@code Headers.lastHeader}. */
enum HeadersCarrier implements Carrier<Headers>, CaseSensitive, HeaderNames<Headers> {
  INSTANCE;

  @Override
  public List<String> namesIn(Headers headers) {
    return Stream.of(headers.toArray()).map(Header::key).toList();
  }

  @Override
  public byte @Nullable [] get(Headers headers, String name) {
    Header header = last(headers, name);
    return header == null ? null : header.value();
  }

  @Override
  public List<byte[]> getAll(Headers headers, String name) {
    List<byte[]> values = new ArrayList<>(1);
    for (Header header : headers.toArray()) {
      if (isNamed(header, name) && header.value() != null) {
        values.add(header.value());
      }
    }
    return values;
  }

  @Override
  public void set(Headers headers, String name, String value) {
    put(headers, name, value.getBytes(UTF_8));
  }

  // Records may share a header, as they do whenever one is made from another's.
  @Override
  public Header setId(Headers headers, String name, String id, @Nullable Object encoded) {
    if (encoded instanceof Header known && known.key().equals(name)) {
      replace(headers, known);
      return known;
    }
    return put(headers, name, id.getBytes(UTF_8));
  }

  @CanIgnoreReturnValue
  private static Header put(Headers headers, String name, byte[] value) {
    if (last(headers, name) == null) {
      return headers.add(name, value).lastHeader(name);
    }
    Header header = header(name, value);
    replace(headers, header);
    return header;
  }

  /** Kafka's headers equal only those of their own class, which is internal, so Kafka makes it. */
  private static Header header(String name, byte[] value) {
    return new ProducerRecord<>("", null).headers().add(name, value).lastHeader(name);
  }

  /** Only text and bytes count: a converter may have made the number 12 of the id 0012. */
  static Headers from(Map<String, ?> values) {
    Headers headers = new ProducerRecord<>("", "").headers();
    values.forEach(
        (name, value) -> {
          if (name != null && value instanceof byte[] bytes) {
            headers.add(name, bytes);
          } else if (name != null && value instanceof CharSequence) {
            headers.add(name, value.toString().getBytes(UTF_8));
          }
        });
    return headers;
  }

  /** The header that counts among those of this name, or null. */
  static @Nullable Header last(Headers headers, String name) {
    // One small array costs less than the two iterators that Headers would make.
    Header[] all = headers.toArray();
    for (int i = all.length - 1; i >= 0; i--) {
      if (isNamed(all[i], name)) {
        return all[i];
      }
    }
    return null;
  }

  /** Leaves one header of this name, in the spelling and place of the one that counted. */
  static void replace(Headers headers, Header with) {
    Header old = last(headers, with.key());
    if (old == null) {
      headers.add(with);
      return;
    }
    // Headers can only be appended to, so all from the first match onwards are taken off.
    List<Header> tail = new ArrayList<>();
    int place = -1;
    for (Iterator<Header> each = headers.iterator(); each.hasNext(); ) {
      Header header = each.next();
      if (isNamed(header, with.key())) {
        place = tail.size();
        each.remove();
      } else if (place >= 0) {
        tail.add(header);
        each.remove();
      }
    }
    tail.add(place, old.key().equals(with.key()) ? with : header(old.key(), with.value()));
    tail.forEach(headers::add);
  }

  // equalsIgnoreCase is slow, and names that differ tend to begin alike and end otherwise.
  private static boolean isNamed(Header header, String name) {
    String key = header.key();
    int last = key.length() - 1;
    return key.length() == name.length()
        && (last < 0 || (key.charAt(last) | 0x20) == (name.charAt(last) | 0x20))
        && (name.equals(key) || name.equalsIgnoreCase(key));
  }
}
