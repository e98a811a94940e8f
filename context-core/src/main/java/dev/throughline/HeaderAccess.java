package dev.throughline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A carrier seen as text, and kept from throwing. */
final class HeaderAccess<C> {
  private final Carrier<C> carrier;

  HeaderAccess(Carrier<C> carrier) {
    this.carrier = requireNonNull(carrier, "carrier");
  }

  @Nullable String get(C message, String name) {
    try {
      return text(name, carrier.get(message, name));
    } catch (Throwable e) {
      Warnings.contain("carrier", carrier, e);
      return null;
    }
  }

  /** Every value of a list header, joined by commas; empty if there is none. */
  String getJoined(C message, String name) {
    try {
      List<?> values = carrier.getAll(message, name);
      if (values.size() <= 1) {
        return values.isEmpty() ? "" : Objects.toString(text(name, values.get(0)), "");
      }
      StringJoiner joined = new StringJoiner(",");
      for (Object value : values) {
        String text = text(name, value);
        if (text != null) {
          joined.add(text);
        }
      }
      return joined.toString();
    } catch (Throwable e) {
      Warnings.contain("carrier", carrier, e);
      return "";
    }
  }

  void set(C message, String name, String value) {
    try {
      carrier.set(message, name, value);
    } catch (Throwable e) {
      Warnings.contain("carrier", carrier, e);
    }
  }

  private static @Nullable String text(String name, @Nullable Object value) {
    if (value == null || value instanceof String) {
      return (String) value;
    }
    if (value instanceof byte[] bytes) {
      return new String(bytes, UTF_8);
    }
    if (value instanceof CharSequence
        || value instanceof Long
        || value instanceof Integer
        || value instanceof Short
        || value instanceof Byte) {
      return value.toString();
    }
    Warnings.rejected(name, "it is not text or a whole number");
    return null;
  }
}
