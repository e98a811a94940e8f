package dev.throughline.rabbitmq.internal.messages;

import dev.throughline.Carrier;
import dev.throughline.Propagator;
import dev.throughline.TraceConfig;
import dev.throughline.internal.wire.CaseSensitive;
import dev.throughline.internal.wire.HeaderMaps;
import dev.throughline.internal.wire.HeaderNames;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a header from either section, and adds one where the broker would put it: a name that
 * begins with {@code x-} among the annotations, and any other among the application properties.
 *
 * <p>It never writes any other annotation. The broker accepts one, and then drops every AMQP 0-9-1
 * consumer of that stream that reaches it.
 */
public final class SectionsCarrier
    implements Carrier<Sections>, CaseSensitive, HeaderNames<Sections> {
  private static final String TRANSPORT = "rabbitmq";

  private final UnaryOperator<Object> plain;

  private SectionsCarrier(UnaryOperator<Object> plain) {
    this.plain = plain;
  }

  /**
   * Returns a propagator for one client's messages.
   *
   * @param config null for the process's settings
   * @param plain turns that client's own types for bytes, symbols and unsigned numbers into the
   *     JDK's
   */
  public static Propagator<Sections> propagator(
      @Nullable TraceConfig config, UnaryOperator<Object> plain) {
    SectionsCarrier carrier = new SectionsCarrier(plain);
    return config == null
        ? Propagator.of(TRANSPORT, carrier)
        : Propagator.of(TRANSPORT, carrier, config);
  }

  /** Of two with one name, the one that an AMQP 0-9-1 consumer is given. */
  @Override
  public @Nullable Object get(Sections message, String name) {
    boolean annotation = isAnnotation(name);
    Object value = find(annotation ? message.annotations() : message.properties(), name);
    return value != null
        ? value
        : find(annotation ? message.properties() : message.annotations(), name);
  }

  /** The stream client's Micrometer collector writes its baggage as an annotation. */
  @Override
  public List<?> getAll(Sections message, String name) {
    Object theirs = find(message.annotations(), name);
    Object ours = find(message.properties(), name);
    if (theirs == null) {
      return ours == null ? List.of() : List.of(ours);
    }
    return ours == null ? List.of(theirs) : List.of(theirs, ours);
  }

  @Override
  public void set(Sections message, String name, String value) {
    String annotated = spellingIn(message.annotations(), name);
    if (annotated != null && isAnnotation(annotated)) {
      HeaderMaps.set(message.annotations(), name, value);
      message.properties().keySet().removeIf(name::equalsIgnoreCase);
    } else if (isAnnotation(name)
        && annotated == null
        && spellingIn(message.properties(), name) == null) {
      message.annotations().put(name, value);
    } else {
      // One that the caller wrongly made an annotation would be read in place of this.
      message.annotations().keySet().removeIf(name::equalsIgnoreCase);
      HeaderMaps.set(message.properties(), name, value);
    }
  }

  @Override
  public List<String> namesIn(Sections message) {
    return Stream.concat(
            message.annotations().keySet().stream(), message.properties().keySet().stream())
        .toList();
  }

  /** The broker and the clients look for the prefix in lower case alone. */
  private static boolean isAnnotation(String name) {
    return name.startsWith("x-");
  }

  private @Nullable Object find(Map<String, Object> section, String name) {
    Object value = section.get(name);
    if (value == null) {
      String spelling = spellingIn(section, name);
      value = spelling == null ? null : section.get(spelling);
    }
    return CorrelationIds.unlessBinary(
        name, value == null || value instanceof String ? value : plain.apply(value));
  }

  private static @Nullable String spellingIn(Map<String, Object> section, String name) {
    if (section.isEmpty()) {
      return null;
    }
    for (String key : section.keySet()) {
      if (name.equalsIgnoreCase(key)) {
        return key;
      }
    }
    return null;
  }
}
