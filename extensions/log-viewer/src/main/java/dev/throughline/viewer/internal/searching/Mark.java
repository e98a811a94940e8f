package dev.throughline.viewer.internal.searching;

import dev.throughline.TraceContext.Origin;
import dev.throughline.store.RequestQuery;
import dev.throughline.store.StoredHop;
import dev.throughline.viewer.internal.formats.Event;
import dev.throughline.viewer.internal.formats.KeyedEvents;
import java.util.Collection;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Something that one line is enough to show of a request, as a store and a log file are asked. */
record Mark(UnaryOperator<RequestQuery> inStore, Predicate<Event> onLine) {
  static Mark service(String name) {
    return new Mark(
        query -> query.withService(name), line -> line.service().equalsIgnoreCase(name));
  }

  static Mark text(String text) {
    Predicate<String> holds =
        Pattern.compile(text, Pattern.LITERAL | Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE)
            .asPredicate();
    return new Mark(
        query -> query.withText(text),
        line -> {
          StoredHop hop = AccessLines.hopOf(line);
          return holds.test(line.message())
              || (line.stackTrace() != null && holds.test(line.stackTrace()))
              || hasValue(line.fields(), text)
              || (hop != null && holds.test(hop.operation()));
        });
  }

  private static boolean hasValue(@Nullable Object value, String text) {
    if (value instanceof Map<?, ?> object) {
      return hasValue(object.values(), text);
    }
    if (value instanceof Collection<?> items) {
      return items.stream().anyMatch(item -> hasValue(item, text));
    }
    return (value instanceof String || value instanceof Number)
        && text.equalsIgnoreCase(value.toString());
  }

  /** Takes names of origins in any case, with commas between them. */
  static Mark origin(String names) {
    Set<Origin> origins = EnumSet.noneOf(Origin.class);
    for (String name : names.split(",", -1)) {
      try {
        origins.add(Origin.valueOf(name.strip().toUpperCase(Locale.ROOT)));
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException(
            "\"" + name + "\" is not an origin: missing, refused, received or opened", e);
      }
    }
    return new Mark(
        query -> query.withOrigin(origins),
        line -> {
          StoredHop hop = AccessLines.hopOf(line);
          return hop != null && origins.contains(hop.origin());
        });
  }

  static Mark field(String pair) {
    int equals = pair.indexOf('=');
    if (equals < 1) {
      throw new IllegalArgumentException("\"" + pair + "\" is not a field such as userId=u1");
    }
    String name = pair.substring(0, equals);
    String value = pair.substring(equals + 1);
    return new Mark(query -> query.withField(name, value), line -> has(line.fields(), name, value));
  }

  private static boolean has(Map<?, ?> fields, String name, String value) {
    Object found = KeyedEvents.find(fields, name);
    return (found != null && value.equals(found.toString()))
        || fields.values().stream()
            .anyMatch(each -> each instanceof Map<?, ?> inner && has(inner, name, value));
  }
}
