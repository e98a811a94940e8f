package dev.throughline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.throughline.internal.ids.Ids;
import dev.throughline.internal.request.Request;
import dev.throughline.internal.wire.CaseSensitive;
import dev.throughline.internal.wire.HeaderNames;
import dev.throughline.internal.wire.Headers;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A carrier seen as text, and kept from throwing. */
final class CarrierHeaders<C> implements Headers<C> {
  private final Carrier<C> carrier;
  private final Supplier<TraceConfig> config;

  CarrierHeaders(Carrier<C> carrier, Supplier<TraceConfig> config) {
    this.config = config;
    this.carrier = requireNonNull(carrier, "carrier");
  }

  /** A header's value if it is an id as it stands, or null. It never warns. */
  @Nullable String plainId(C message, String name) {
    Object value;
    try {
      value = carrier.get(message, name);
    } catch (Throwable e) {
      return null; // The caller goes on to get(), which warns.
    }
    if (value instanceof String text) {
      return Ids.isValid(text) ? text : null;
    }
    if (value instanceof byte[] bytes) {
      return Ids.from(bytes);
    }
    return null;
  }

  @Override
  public @Nullable String get(C message, String name) {
    try {
      return text(name, carrier.get(message, name));
    } catch (Throwable e) {
      Faults.contain("carrier", carrier, e);
      return null;
    }
  }

  @Override
  public String getJoined(C message, String name) {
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
      Faults.contain("carrier", carrier, e);
      return "";
    }
  }

  @Override
  public void set(C message, String name, String value) {
    try {
      carrier.set(message, spelled(name), value);
    } catch (Throwable e) {
      Faults.contain("carrier", carrier, e);
    }
  }

  /** Whether the header has a value, whatever it is. It never warns. */
  boolean has(C message, String name) {
    try {
      return carrier.get(message, name) != null;
    } catch (Throwable e) {
      return false; // The header has been read before, with a warning.
    }
  }

  /** None if the carrier cannot list them. */
  @SuppressWarnings("unchecked") // A carrier lists the names of its own type of message.
  List<String> namesIn(C message) {
    List<String> names = new ArrayList<>();
    try {
      if (carrier instanceof HeaderNames<?> lister) {
        ((HeaderNames<C>) lister).namesIn(message).forEach(names::add);
      }
    } catch (Throwable e) {
      Faults.contain("carrier", carrier, e);
    }
    return names;
  }

  Class<?> carrierClass() {
    return carrier.getClass();
  }

  @Override
  public void reject(String name, String cause) {
    Faults.rejected(name, cause);
  }

  /** As {@link #set}, for an id that {@code request} has just returned. */
  void setId(C message, String name, Request request, String id) {
    try {
      request.keepEncodedId(carrier.setId(message, spelled(name), id, request.encodedId()));
    } catch (Throwable e) {
      Faults.contain("carrier", carrier, e);
    }
  }

  private String spelled(String name) {
    return carrier instanceof CaseSensitive ? config.get().spellingOf(name) : name;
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
    Faults.rejected(name, "it is not text or a whole number");
    return null;
  }
}
