package dev.throughline.internal.settings;

import dev.throughline.internal.ids.Ids;
import dev.throughline.internal.request.Fields;
import dev.throughline.internal.text.LogText;
import dev.throughline.internal.wire.Baggage;
import dev.throughline.internal.wire.IdSource;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the values of settings as people type them, and says what is wrong with a bad one. */
public final class SettingValues {
  private static final int MAX_ITEMS = 32;

  // What gRPC, the strictest transport, allows for a text header.
  private static final Pattern HEADER = Pattern.compile("(?!grpc-)[a-z0-9_.-]{1,64}(?<!-bin)");
  private static final String HEADER_RULE =
      "a header name of 1 to 64 letters, digits and -_. that does not start with grpc- or end in"
          + " -bin";
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_.-]{1,64}");
  private static final String NAME_RULE = "1 to 64 letters, digits and -_.";
  private static final Pattern DESTINATION = Pattern.compile("[^\\p{Cntrl}{}\"]{1,255}");

  private static final Pattern PACKAGE =
      Pattern.compile("\\p{javaJavaIdentifierStart}[\\p{javaJavaIdentifierPart}.]{0,255}");
  private static final Set<String> OTHER_PEOPLES_HEADERS =
      Set.of(
          "authorization",
          Baggage.HEADER,
          "connection",
          "content-length",
          "content-type",
          "cookie",
          "expect",
          "host",
          "te",
          "tracestate",
          "transfer-encoding",
          "upgrade",
          "user-agent");

  private SettingValues() {}

  public static boolean flag(String key, Object value) {
    return switch (lowerCase(value)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw bad(key, value, "true or false");
    };
  }

  /** Returns a reader of one of these words, which takes an enum's constant too. */
  public static BiFunction<String, Object, String> oneOf(String... words) {
    return (key, value) -> {
      String word = lowerCase(value).replace('_', '-');
      if (!List.of(words).contains(word)) {
        throw bad(key, value, String.join(" or ", words));
      }
      return word;
    };
  }

  /** The name keeps its spelling. */
  public static String writtenHeader(String key, Object value) {
    String name = header(key, value);
    if (OTHER_PEOPLES_HEADERS.contains(name)) {
      throw bad(key, value, "a header that no protocol or other library owns");
    }
    if (IdSource.named(name).format() != IdSource.Format.PLAIN) {
      throw bad(
          key,
          value,
          "a header that no tracer owns; to read this one, list it in throughline.also-read");
    }
    return value.toString().strip();
  }

  public static List<String> writtenHeaders(String key, Object value) {
    return list(key, items(value).map(name -> writtenHeader(key, name)));
  }

  /** In lower case, since names are matched in any. */
  public static List<String> destinations(String key, Object value) {
    List<String> patterns = list(key, items(value).map(SettingValues::lowerCase));
    for (String pattern : patterns) {
      if (!DESTINATION.matcher(pattern).matches()) {
        throw bad(key, pattern, "a list of names of up to 255 characters, in which * is any text");
      }
    }
    return patterns;
  }

  public static List<String> readHeaders(String key, Object value) {
    return list(key, items(value).map(name -> header(key, name)).distinct());
  }

  /** Each field with its header, which keeps its spelling. */
  public static Map<String, String> fields(String key, Object value) {
    Map<String, String> headers = new LinkedHashMap<>();
    for (String item : list(key, items(value).flatMap(SettingValues::pairs))) {
      int equals = item.indexOf('=');
      String name = (equals < 0 ? item : item.substring(0, equals)).strip();
      if (!NAME.matcher(name).matches()) {
        throw bad(key, item, "name or name=header, with a name of " + NAME_RULE);
      }
      String header = equals < 0 ? Baggage.HEADER : writtenHeader(key, item.substring(equals + 1));
      String earlier = headers.put(name, header);
      if (earlier != null && !earlier.equalsIgnoreCase(header)) {
        throw bad(key, item, "one header for each field");
      }
    }
    return Collections.unmodifiableMap(headers);
  }

  /** Reads one field as {@link #fields} does, or none. */
  public static Map<String, String> oneField(String key, Object value) {
    Map<String, String> field = fields(key, value);
    if (field.size() > 1) {
      throw bad(key, value, "one field, as name or name=header");
    }
    return field;
  }

  /** In a map, a field with no header of its own travels in the baggage. */
  private static Stream<String> pairs(Object item) {
    if (!(item instanceof Map<?, ?> map)) {
      return Stream.of(item.toString());
    }
    return map.entrySet().stream()
        .map(
            pair -> {
              String header = Objects.toString(pair.getValue(), "");
              if (Set.of("name", "header").contains(pair.getKey() + "")) {
                return map.toString(); // More likely the parts of one field, so it is refused.
              }
              boolean inBaggage = header.isBlank() || lowerCase(header).equals(Baggage.HEADER);
              return pair.getKey() + (inBaggage ? "" : "=" + header);
            });
  }

  public static List<String> hosts(String key, Object value) {
    List<String> hosts = list(key, items(value).map(host -> Hosts.normal(host.toString())));
    for (String host : hosts) {
      if (!Hosts.isPattern(host)) {
        throw bad(key, host, "a list of host names or addresses without a port, *.domain, or *");
      }
    }
    return hosts;
  }

  /** Takes {@code com.acme.*} for {@code com.acme}, since the packages below always count. */
  public static List<String> packages(String key, Object value) {
    List<String> names =
        list(key, items(value).map(name -> name.toString().replaceFirst("\\.\\*{0,2}$", "")));
    for (String name : names) {
      if (!PACKAGE.matcher(name).matches()) {
        throw bad(key, name, "the name of a Java package, such as com.acme");
      }
    }
    return names;
  }

  public static String mdcKey(String key, Object value) {
    String name = value.toString().strip();
    if (!NAME.matcher(name).matches() || name.equals(Fields.HOP_ID)) {
      throw bad(key, value, NAME_RULE + ", other than " + Fields.HOP_ID);
    }
    return name;
  }

  public static String idPrefix(String key, Object value) {
    String prefix = value.toString().strip();
    if (value instanceof Map || !Ids.isValidPrefix(prefix)) {
      throw bad(key, value, Ids.PREFIX_RULE);
    }
    return prefix;
  }

  /** Returns a reader of a list whose items are instances, classes or their names. */
  public static <T> BiFunction<String, Object, List<T>> instances(Class<T> type) {
    return (key, value) -> list(key, items(value).map(item -> instance(key, type, item, "")));
  }

  private static <T> List<T> list(String key, Stream<T> items) {
    List<T> list = items.toList();
    if (list.size() > MAX_ITEMS) {
      throw bad(key, list.size() + " items", MAX_ITEMS + " at most");
    }
    return list;
  }

  /** Checks what no single setting shows: that no header or MDC key has two uses. */
  public static void checkTogether(
      String idHeader,
      List<String> alsoRead,
      List<String> alsoWrite,
      String hopHeader,
      Map<String, String> fields,
      String mdcKey) {
    Set<String> taken = new HashSet<>(alsoRead);
    taken.add(idHeader);
    if (hopHeader.equals(idHeader)) {
      throw bad("throughline.hop-header", hopHeader, "a header other than throughline.header");
    }
    if (alsoWrite.contains(hopHeader)) {
      throw bad("throughline.also-write", hopHeader, "a header other than throughline.hop-header");
    }
    taken.addAll(alsoWrite);
    taken.add(hopHeader);
    fields.forEach(
        (name, header) -> {
          if (name.equals(mdcKey) || name.equals(Fields.HOP_ID)) {
            throw bad("throughline.fields", name, "a name that is not the MDC key of an id");
          }
          if (!header.equals(Baggage.HEADER) && !taken.add(header)) {
            throw bad("throughline.fields", header, "a header that no id or other field uses");
          }
        });
  }

  /** The items of a list, an array or comma-separated text; none for "none". */
  private static Stream<?> items(Object value) {
    if (value instanceof Collection<?> list) {
      return list.stream().filter(Objects::nonNull).flatMap(SettingValues::items);
    }
    if (value instanceof Object[] array) {
      return items(Arrays.asList(array));
    }
    if (value instanceof String text) {
      return lowerCase(text).equals("none")
          ? Stream.empty()
          : Stream.of(text.split(",")).map(String::strip).filter(item -> !item.isEmpty());
    }
    return Stream.of(value);
  }

  private static String header(String key, Object value) {
    String name = lowerCase(value);
    if (!HEADER.matcher(name).matches()) {
      throw bad(key, value, HEADER_RULE);
    }
    return name;
  }

  public static <T> T instance(String key, Class<T> type, Object value, String alternatives) {
    if (type.isInstance(value)) {
      return type.cast(value);
    }
    try {
      Class<?> named = value instanceof Class<?> given ? given : load(value.toString().strip());
      return named.asSubclass(type).getConstructor().newInstance();
    } catch (ReflectiveOperationException | ClassCastException | LinkageError e) {
      String allowed =
          "a public class that implements %s and has a public constructor without arguments"
              .formatted(type.getName());
      throw new IllegalArgumentException(message(key, value, alternatives + allowed), e);
    }
  }

  private static Class<?> load(String name) throws ClassNotFoundException {
    try {
      return Class.forName(name, false, Thread.currentThread().getContextClassLoader());
    } catch (ClassNotFoundException e) {
      return Class.forName(name);
    }
  }

  public static String lowerCase(Object value) {
    return value.toString().strip().toLowerCase(Locale.ROOT);
  }

  private static IllegalArgumentException bad(String key, Object value, String allowed) {
    return new IllegalArgumentException(message(key, value, allowed));
  }

  private static String message(String key, Object value, String allowed) {
    return "%s cannot be %s. Allowed: %s".formatted(key, LogText.quote(value.toString()), allowed);
  }
}
