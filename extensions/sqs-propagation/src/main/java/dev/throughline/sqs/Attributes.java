package dev.throughline.sqs;

import dev.throughline.Carrier;
import dev.throughline.internal.wire.HeaderNames;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A message's attributes. */
record Attributes<V>(AttributeType<V> type, Map<String, V> byName) {
  static final Carrier<Attributes<?>> CARRIER = new AttributesCarrier();

  /** Whether the services accept a header's name. A setting can hold no other bad character. */
  static boolean isAllowed(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return !lower.startsWith("aws.")
        && !lower.startsWith("amazon.")
        && !name.startsWith(".")
        && !name.endsWith(".")
        && !name.contains("..");
  }

  private String spellingOf(String name) {
    if (!byName.containsKey(name)) {
      for (String present : byName.keySet()) {
        if (name.equalsIgnoreCase(present)) {
          return present;
        }
      }
    }
    return name;
  }

  @Nullable Object get(String name) {
    V attribute = byName.get(spellingOf(name));
    return attribute == null ? null : type.contentOf(attribute);
  }

  /** The services refuse an empty value, so that removes the attribute. */
  void set(String name, String value) {
    String spelling = spellingOf(name);
    byName.keySet().removeIf(name::equalsIgnoreCase);
    if (!value.isEmpty()) {
      byName.put(spelling, type.ofText().apply(value));
    }
  }

  long size() {
    long size = 0;
    for (Map.Entry<String, V> attribute : byName.entrySet()) {
      size += type.sizeOf(attribute.getKey(), attribute.getValue());
    }
    return size;
  }

  private static final class AttributesCarrier
      implements Carrier<Attributes<?>>, HeaderNames<Attributes<?>> {
    @Override
    public @Nullable Object get(Attributes<?> attributes, String name) {
      return attributes.get(name);
    }

    @Override
    public void set(Attributes<?> attributes, String name, String value) {
      attributes.set(name, value);
    }

    @Override
    public Iterable<String> namesIn(Attributes<?> attributes) {
      return attributes.byName().keySet();
    }
  }
}
