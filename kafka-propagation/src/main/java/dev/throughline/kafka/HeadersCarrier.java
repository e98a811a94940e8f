package dev.throughline.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.throughline.Carrier;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/** A record's headers. Of repeated ones the last counts, as in {@code Headers.lastHeader}. */
enum HeadersCarrier implements Carrier<Headers> {
  INSTANCE;

  @Override
  public byte @Nullable [] get(Headers headers, String name) {
    // One small array costs less than the two iterators that Headers would make.
    Header[] all = headers.toArray();
    for (int i = all.length - 1; i >= 0; i--) {
      if (isNamed(all[i], name)) {
        return all[i].value();
      }
    }
    return null;
  }

  @Override
  public List<byte[]> getAll(Headers headers, String name) {
    List<byte[]> values = new ArrayList<>();
    for (Header header : headers.toArray()) {
      if (isNamed(header, name) && header.value() != null) {
        values.add(header.value());
      }
    }
    return values;
  }

  @Override
  public void set(Headers headers, String name, String value) {
    replace(headers, new RecordHeader(name, value.getBytes(UTF_8)));
  }

  // Records may share a header, as they do whenever one is made from another's.
  @Override
  public Header setId(Headers headers, String name, String id, @Nullable Object encoded) {
    Header header =
        encoded instanceof RecordHeader known && known.key().equals(name)
            ? known
            : new RecordHeader(name, id.getBytes(UTF_8));
    replace(headers, header);
    return header;
  }

  private static void replace(Headers headers, Header with) {
    for (Header header : headers.toArray()) {
      if (isNamed(header, with.key())) {
        headers.remove(header.key());
      }
    }
    headers.add(with);
  }

  // equals is vectorized and equalsIgnoreCase is not, and nearly every match is exact.
  private static boolean isNamed(Header header, String name) {
    String key = header.key();
    return name.equals(key) || name.equalsIgnoreCase(key);
  }
}
