package dev.throughline.jms.internal;

import dev.throughline.Carrier;
import dev.throughline.internal.warnings.Warnings;
import dev.throughline.internal.wire.HeaderNames;
import jakarta.jms.JMSException;
import jakarta.jms.JMSProducer;
import jakarta.jms.Message;
import jakarta.jms.MessageNotWriteableException;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Headers as JMS properties, whose names must be Java identifiers. */
final class PropertyCarrier
    implements Carrier<PropertyCarrier.View>, HeaderNames<PropertyCarrier.View> {
  /** One property that we wrote, and the value that it covered. */
  record Write(String name, @Nullable Object before, String after) {}

  /** A message, under the properties of the {@code JMSProducer} that is about to send it. */
  static final class View {
    final Message message;
    final @Nullable JMSProducer producer;
    final List<Write> writes = new ArrayList<>();
    final Map<String, Object> producersOwn = new HashMap<>();

    View(Message message, @Nullable JMSProducer producer) {
      this.message = message;
      this.producer = producer;
    }
  }

  @Override
  public @Nullable Object get(View view, String name) {
    String property = find(view, name);
    return property == null ? null : value(view, property);
  }

  @Override
  public void set(View view, String name, String value) {
    String found = find(view, name);
    String property = found != null ? found : plain(name);
    if (found != null && value.equals(value(view, found))) {
      return;
    }
    try {
      Object before = view.message.getObjectProperty(property);
      view.message.setStringProperty(property, value);
      view.writes.add(0, new Write(property, before, value));
    } catch (MessageNotWriteableException e) {
      warnOfReadOnly();
      return;
    } catch (JMSException e) {
      throw new IllegalStateException(e);
    }
    if (view.producer != null && view.producer.propertyExists(property)) {
      view.producersOwn.putIfAbsent(property, view.producer.getObjectProperty(property));
      view.producer.setProperty(property, value);
    }
  }

  /** Clearing the properties would make them writable, but loses some providers' own. */
  static void warnOfReadOnly() {
    Warnings.warn("A read-only JMS message was sent with the id and fields that it had", null);
  }

  @Override
  public List<String> namesIn(View view) {
    List<String> names = new ArrayList<>();
    if (view.producer != null) {
      names.addAll(view.producer.getPropertyNames());
    }
    try {
      for (Enumeration<?> all = view.message.getPropertyNames(); all.hasMoreElements(); ) {
        names.add(all.nextElement().toString());
      }
    } catch (JMSException e) {
      throw new IllegalStateException(e);
    }
    return names;
  }

  /** The property that holds this header. Our own spelling wins over any other. */
  private @Nullable String find(View view, String header) {
    String ours = plain(header);
    String found = null;
    for (String name : namesIn(view)) {
      if (plain(name).equalsIgnoreCase(ours) && value(view, name) != null) {
        if (name.equals(ours)) {
          return name;
        }
        found = name;
      }
    }
    return found;
  }

  /** Also undoes OpenTelemetry's and Camel's spellings. */
  private static String plain(String name) {
    return name.replace("__dash__", "_")
        .replace("_HYPHEN_", "_")
        .replace("_DOT_", "_")
        .replace('-', '_')
        .replace('.', '_');
  }

  private static @Nullable Object value(View view, String property) {
    try {
      return view.producer != null && view.producer.propertyExists(property)
          ? view.producer.getObjectProperty(property)
          : view.message.getObjectProperty(property);
    } catch (JMSException e) {
      throw new IllegalStateException(e);
    }
  }
}
