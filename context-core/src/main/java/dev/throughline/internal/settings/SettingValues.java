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

  public static boolean flag(Setting setting, Object value) {
    return switch (lowerCase(value)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw bad(setting, value, "true or false");
    };
  }

  public static String writtenHeader(Setting setting, String value) {
    String name = header(setting, value);
    if (OTHER_PEOPLES_HEADERS.contains(name)) {
      throw bad(setting, value, "a header that no protocol or other library owns");
    }
    if (IdSource.named(name).format() != IdSource.Format.PLAIN) {
      throw bad(
          setting,
          value,
          "a header that no tracer owns; to read this one, list it in " + Setting.ALSO_READ.key());
    }
    return name;
  }

  public static List<String> readHeaders(Object value) {
    return bounded(
        Setting.ALSO_READ,
        Stream.of(texts(value)).map(name -> header(Setting.ALSO_READ, name)).distinct().toList());
  }

  public static Map<String, String> fields(Object value) {
    Map<String, String> headers = new LinkedHashMap<>();
    for (String item : bounded(Setting.FIELDS, List.of(texts(value)))) {
      int equals = item.indexOf('=');
      String name = (equals < 0 ? item : item.substring(0, equals)).strip();
      if (!NAME.matcher(name).matches()) {
        throw bad(Setting.FIELDS, item, "name or name=header, with a name of " + NAME_RULE);
      }
      String header =
          equals < 0 ? Baggage.HEADER : writtenHeader(Setting.FIELDS, item.substring(equals + 1));
      String earlier = headers.put(name, header);
      if (earlier != null && !earlier.equals(header)) {
        throw bad(Setting.FIELDS, item, "one header for each field");
      }
    }
    return Collections.unmodifiableMap(headers);
  }

  /** The headers that valid {@code name=header} items name, spelled as they are there. */
  public static List<String> fieldHeadersAsGiven(Object value) {
    return Stream.of(texts(value))
        .filter(item -> item.contains("="))
        .map(item -> item.substring(item.indexOf('=') + 1).strip())
        .toList();
  }

  /** Whether a value of {@code header-case} asks for names as they were given. */
  public static boolean isAsGiven(Object value) {
    return switch (lowerCase(value).replace('_', '-')) {
      case "as-given" -> true;
      case "lower" -> false;
      default -> throw bad(Setting.HEADER_CASE, value, "lower or as-given");
    };
  }

  public static List<String> hosts(Object value) {
    List<String> hosts =
        bounded(Setting.HOSTS, Stream.of(texts(value)).map(Hosts::normal).toList());
    for (String host : hosts) {
      if (!Hosts.isPattern(host)) {
        throw bad(Setting.HOSTS, host, "a host name or address without a port, *.domain, or *");
      }
    }
    return hosts;
  }

  /** Takes {@code com.acme.*} for {@code com.acme}, since the packages below always count. */
  public static List<String> packages(Object value) {
    List<String> names =
        Stream.of(texts(value)).map(name -> name.replaceFirst("\\.\\*{0,2}$", "")).toList();
    for (String name : bounded(Setting.OWN_PACKAGES, names)) {
      if (!PACKAGE.matcher(name).matches()) {
        throw bad(Setting.OWN_PACKAGES, name, "the name of a Java package, such as com.acme");
      }
    }
    return names;
  }

  public static String mdcKey(String value) {
    String key = value.strip();
    if (!NAME.matcher(key).matches() || key.equals(Fields.HOP_ID)) {
      throw bad(Setting.MDC_KEY, value, NAME_RULE + ", other than " + Fields.HOP_ID);
    }
    return key;
  }

  public static String idPrefix(String value) {
    if (!Ids.isValidPrefix(value.strip())) {
      throw bad(Setting.ID_PREFIX, value, Ids.PREFIX_RULE);
    }
    return value.strip();
  }

  /** The name that a value gives, in lower case; empty for a class or an instance. */
  public static String name(Object value) {
    return value instanceof String ? lowerCase(value) : "";
  }

  /** An instance for each item, which may be one already, or a class or its name. */
  public static <T> List<T> instances(Setting setting, Class<T> type, Object value) {
    return items(value).map(item -> instance(setting, type, item, "")).toList();
  }

  /** The items of a list, an array or comma-separated text; none for "none". */
  public static String[] texts(Object value) {
    return items(value).map(Object::toString).toArray(String[]::new);
  }

  public static <T> List<T> bounded(Setting setting, List<T> items) {
    if (items.size() > MAX_ITEMS) {
      throw bad(setting, items.size() + " items", MAX_ITEMS + " at most");
    }
    return items;
  }

  /** Checks what no single setting shows: that no header or MDC key has two uses. */
  public static void checkTogether(
      String idHeader,
      List<String> alsoRead,
      String hopHeader,
      Map<String, String> fields,
      String mdcKey) {
    Set<String> taken = new HashSet<>(alsoRead);
    taken.add(idHeader);
    if (hopHeader.equals(idHeader)) {
      throw bad(Setting.HOP_HEADER, hopHeader, "a header other than " + Setting.HEADER.key());
    }
    taken.add(hopHeader);
    fields.forEach(
        (name, header) -> {
          if (name.equals(mdcKey) || name.equals(Fields.HOP_ID)) {
            throw bad(Setting.FIELDS, name, "a name that is not the MDC key of an id");
          }
          if (!header.equals(Baggage.HEADER) && !taken.add(header)) {
            throw bad(Setting.FIELDS, header, "a header that no id or other field uses");
          }
        });
  }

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

  private static String header(Setting setting, String value) {
    String name = lowerCase(value);
    if (!HEADER.matcher(name).matches()) {
      throw bad(setting, value, HEADER_RULE);
    }
    return name;
  }

  public static <T> T instance(Setting setting, Class<T> type, Object value, String alternatives) {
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
      throw new IllegalArgumentException(message(setting, value, alternatives + allowed), e);
    }
  }

  private static Class<?> load(String name) throws ClassNotFoundException {
    try {
      return Class.forName(name, false, Thread.currentThread().getContextClassLoader());
    } catch (ClassNotFoundException e) {
      return Class.forName(name);
    }
  }

  private static String lowerCase(Object value) {
    return value.toString().strip().toLowerCase(Locale.ROOT);
  }

  private static IllegalArgumentException bad(Setting setting, Object value, String allowed) {
    return new IllegalArgumentException(message(setting, value, allowed));
  }

  private static String message(Setting setting, Object value, String allowed) {
    return "%s cannot be %s. Allowed: %s"
        .formatted(setting.key(), LogText.quote(value.toString()), allowed);
  }
}
