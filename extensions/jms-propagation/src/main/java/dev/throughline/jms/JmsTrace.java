package dev.throughline.jms;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.MustBeClosed;
import dev.throughline.Scope;
import dev.throughline.TraceConfig;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.jms.internal.Messages;
import dev.throughline.jms.internal.Wrapper;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.Message;
import jakarta.jms.XAConnectionFactory;
import org.jspecify.annotations.Nullable;

/**
 * Carries the id through JMS, in the property {@code x_request_id}.
 *
 * <pre>{@code
 * ConnectionFactory factory = JmsTrace.wrap(providersFactory);
 * }</pre>
 *
 * <p>A wrapper has all the public interfaces of what it wraps, but not its class.
 *
 * @since 0.3.0
 */
public final class JmsTrace {
  private JmsTrace() {}

  /**
   * Returns a factory whose sends carry the current id, and whose listeners run with the id of each
   * message. A factory that is already wrapped is returned as it is.
   */
  public static ConnectionFactory wrap(ConnectionFactory factory) {
    return (ConnectionFactory) wrapped(factory, null);
  }

  /** As {@link #wrap(ConnectionFactory)}, with settings of its own. */
  public static ConnectionFactory wrap(ConnectionFactory factory, TraceConfig config) {
    return (ConnectionFactory) wrapped(factory, requireNonNull(config, "config"));
  }

  /** As {@link #wrap(ConnectionFactory)}, for an XA factory. */
  public static XAConnectionFactory wrapXa(XAConnectionFactory factory) {
    return (XAConnectionFactory) wrapped(factory, null);
  }

  /** As {@link #wrapXa(XAConnectionFactory)}, with settings of its own. */
  public static XAConnectionFactory wrapXa(XAConnectionFactory factory, TraceConfig config) {
    return (XAConnectionFactory) wrapped(factory, requireNonNull(config, "config"));
  }

  /** Enters the context of a message from {@code receive()}: its id, or a new one. */
  @MustBeClosed
  public static Scope open(Message message) {
    return new Messages(null).receive(message).open();
  }

  /** As {@link #open(Message)}, with settings of its own. */
  @MustBeClosed
  public static Scope open(Message message, TraceConfig config) {
    return new Messages(requireNonNull(config, "config")).receive(message).open();
  }

  private static Object wrapped(Object factory, @Nullable TraceConfig config) {
    Adapters.inUse("jms", "JmsTrace.wrap");
    return Wrapper.around(requireNonNull(factory, "factory"), new Messages(config));
  }
}
