package dev.throughline.rabbitmq;

import com.rabbitmq.client.LongString;
import dev.throughline.Carrier;
import dev.throughline.internal.wire.CaseSensitive;
import dev.throughline.internal.wire.HeaderMaps;
import dev.throughline.internal.wire.HeaderNames;
import dev.throughline.rabbitmq.internal.messages.CorrelationIds;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A message's header table. Where a name is there in several spellings, lower case is read. */
enum TableCarrier
    implements Carrier<Map<String, Object>>, CaseSensitive, HeaderNames<Map<String, Object>> {
  INSTANCE;

  @Override
  public @Nullable Object get(Map<String, Object> table, String name) {
    Object value = table.get(name);
    if (value == null) {
      for (Map.Entry<String, Object> header : table.entrySet()) {
        if (name.equalsIgnoreCase(header.getKey())) {
          value = header.getValue();
          break;
        }
      }
    }
    return CorrelationIds.unlessBinary(
        name, value instanceof LongString text ? text.getBytes() : value);
  }

  @Override
  public void set(Map<String, Object> table, String name, String value) {
    HeaderMaps.set(table, name, value);
  }

  @Override
  public Iterable<String> namesIn(Map<String, Object> table) {
    return table.keySet();
  }
}
