package dev.throughline;

import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Hears each inbound call or message start and end; an access log is one. Register it with {@link
 * TraceConfig.Builder#addHopListener} or {@code throughline.hop-listeners}.
 *
 * <p>It is called on the application's threads, many at once, inside the hop's context, and should
 * not block. If it throws, the request goes on and a rate-limited warning is logged.
 */
public interface HopListener {
  /** Called before the application sees the call or message. */
  default void hopStarted(Event event) {}

  /** Called once for each hop that started. */
  default void hopEnded(Event event) {}

  /** What is known of a hop at its start or its end. */
  final class Event {
    private final HopReport hop;
    private final Map<String, Object> details;
    private final Hop.Outcome outcome;
    private final @Nullable String status;
    private final @Nullable Throwable error;
    private final Duration duration;

    Event(
        HopReport hop,
        Hop.Outcome outcome,
        @Nullable String status,
        @Nullable Throwable error,
        Duration duration) {
      this.hop = hop;
      this.details = hop.details();
      this.outcome = outcome;
      this.status = status;
      this.error = error;
      this.duration = duration;
    }

    /** Returns the hop's context, with its ids, their origin, its start time and fields. */
    public TraceContext context() {
      return hop.context;
    }

    /** Returns the transport's name, such as {@code grpc}, {@code kafka} or {@code rabbitmq}. */
    public String transport() {
      return hop.transport;
    }

    /** Returns the method, topic or queue, with control characters escaped. */
    public String operation() {
      return hop.operation;
    }

    /** Returns what else the transport knows, as an immutable map. Text is escaped as above. */
    public Map<String, Object> details() {
      return details;
    }

    /** Returns how the hop ended; {@code UNKNOWN} at its start. */
    public Hop.Outcome outcome() {
      return outcome;
    }

    /** Returns the transport's own status, or null if it has none. */
    public @Nullable String status() {
      return status;
    }

    /** Returns what the handler threw, or null. */
    public @Nullable Throwable error() {
      return error;
    }

    /** Returns how long the hop took; zero at its start. */
    public Duration duration() {
      return duration;
    }
  }
}
