package dev.throughline;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.errorprone.annotations.MustBeClosed;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An adapter's handle on one inbound call or message, through which it tells {@link HopListener}s
 * of the start and the end.
 *
 * <p>It is thread-safe. Listeners hear of each at most once, however often it is called. With no
 * listener, nothing is recorded.
 */
public final class Hop {
  /** How a hop ended. */
  public enum Outcome {
    /** The handler returned, or the call closed with a good status. */
    OK,
    /** The handler threw, or the call closed with an error. */
    FAILED,
    /** The caller gave up, or its deadline passed. */
    CANCELLED,
    /** The scope ended, and the adapter could not see how. */
    UNKNOWN
  }

  private final TraceContext context;
  private final @Nullable HopReport report;

  private Hop(TraceContext context, @Nullable HopReport report) {
    this.context = context;
    this.report = report;
  }

  static Hop of(TraceContext context, String transport, String operation, TraceConfig config) {
    requireNonNull(operation, "operation");
    return new Hop(
        context,
        ProcessListeners.anyHears(config)
            ? new HopReport(ProcessListeners.with(config), context, transport, operation)
            : null);
  }

  /** Returns the context, which can be entered many times without ending the hop. */
  public TraceContext context() {
    return context;
  }

  /**
   * Returns the hop for a further handling of the same message, such as a second loop over a batch.
   * It has the same context. Listeners hear of it only if it ends otherwise than the handling
   * before, and never after a failure.
   */
  public Hop again() {
    return report == null ? this : new Hop(context, new HopReport(report));
  }

  /** Whether anyone listens, and so whether a {@link #detail} is worth working out. */
  public boolean isHeard() {
    return report != null;
  }

  /**
   * Adds a fact for the listeners' next event, such as the client's address. A null value is left
   * out. A hop has up to 32 details.
   */
  public void detail(String name, @Nullable Object value) {
    if (report != null && value != null) {
      report.detail(requireNonNull(name, "name"), value);
    }
  }

  /**
   * Puts the fields that a function of the user's finds in {@code source}, as {@link
   * Trace#put(String, String)} would. If it throws, a rate-limited warning is logged.
   */
  public <T> void putFields(Function<? super T, Map<String, String>> fields, T source) {
    try {
      fields.apply(source).forEach(context::put);
    } catch (Throwable e) {
      Faults.contain("function from a request to fields", fields, e);
    }
    ScopeStack.showChanges();
  }

  /** Tells the listeners that the hop has started. */
  public void start() {
    if (report != null) {
      report.start();
    }
  }

  /**
   * Tells the listeners that the hop has ended.
   *
   * @param status the transport's own word for it, such as {@code NOT_FOUND} or {@code 404}
   */
  public void end(Outcome outcome, @Nullable String status, @Nullable Throwable error) {
    if (report != null) {
      report.end(requireNonNull(outcome, "outcome"), status, error);
    }
  }

  /**
   * Starts the hop and enters its context. Closing the scope ends the hop as {@link
   * Outcome#UNKNOWN}, unless {@link #end} came first.
   */
  @MustBeClosed
  public Scope open() {
    return open(null);
  }

  Scope open(@Nullable Object loopTag) {
    start();
    Scope.Kind kind = loopTag == null ? Scope.Kind.PLAIN : Scope.Kind.LOOP;
    return ScopeStack.open(new Scope(context, kind, loopTag, isHeard() ? this : null));
  }

  /** Calls {@code handler} as the whole hop, which fails if it throws. Exceptions pass through. */
  @CanIgnoreReturnValue
  public <T extends @Nullable Object, E extends Exception> T call(Trace.Work<T, E> handler)
      throws E {
    try (Scope scope = open()) {
      try {
        T result = handler.call();
        end(Outcome.OK, null, null);
        return result;
      } catch (Throwable e) {
        end(Outcome.FAILED, null, e);
        throw e;
      }
    }
  }

  /** As {@link #call}, for a handler without a result. */
  public void run(Runnable handler) {
    call(
        () -> {
          handler.run();
          return this;
        });
  }
}
