package dev.throughline;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.MustBeClosed;
import dev.throughline.internal.request.CallPath;
import dev.throughline.internal.request.Fields;
import dev.throughline.internal.request.Reading;
import dev.throughline.internal.request.Reading.Source;
import dev.throughline.internal.request.Refusal;
import dev.throughline.internal.request.Request;
import dev.throughline.internal.warnings.Warnings;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * A captured view of a request, which any thread can enter, any number of times.
 *
 * <p>It shares the request's id and fields, so it sees later calls of {@link Trace#put(String,
 * String)} and {@link Trace#setId}. Its block fields and call path are those of the moment of
 * capture. It is thread-safe.
 */
public final class TraceContext {
  /**
   * How a request came by its id in this process.
   *
   * @since 0.3.0
   */
  public enum Origin {
    /** Code began the request, as {@link Trace#open()} does. */
    OPENED,
    /** The id came with a call or a message. */
    RECEIVED,
    /** A call or a message came without an id, so one was made. */
    MISSING,
    /** A call or a message came with an id that was invalid or is not trusted, so one was made. */
    REFUSED
  }

  private static final TraceContext EMPTY = new TraceContext(null, Fields.NONE, CallPath.NONE);

  private final @Nullable Request request;
  private final Fields blockFields;
  private final CallPath path;

  private TraceContext(@Nullable Request request, Fields blockFields, CallPath path) {
    this.request = request;
    this.blockFields = blockFields;
    this.path = path;
  }

  TraceContext(Request request) {
    this(request, Fields.NONE, CallPath.NONE);
  }

  /** The request that was read from a message, or from stored text. */
  static TraceContext of(TraceConfig config, Reading reading) {
    return new TraceContext(
        new Request(
            reading.id(), reading.source(), reading.fields(), config.hops(), reading.refusal()));
  }

  /** A request with nothing but this id. */
  static TraceContext ofId(String id) {
    return new TraceContext(new Request(id, Source.OPENED, Fields.NONE, false, Refusal.NONE));
  }

  /** Returns the context of no request. Entering it hides whatever the thread had. */
  public static TraceContext empty() {
    return EMPTY;
  }

  /** Returns the request's id, or null if there is no request. */
  public @Nullable String id() {
    return request == null ? null : request.id();
  }

  /**
   * Returns how the request came by its id, or null if there is no request. {@link Trace#setId}
   * does not change it.
   *
   * @since 0.3.0
   */
  public @Nullable Origin origin() {
    return request == null ? null : Origin.valueOf(request.source().name());
  }

  /** Returns the id of this one call or message of the request, or null if there is no request. */
  public @Nullable String hopId() {
    return request == null ? null : request.hopId();
  }

  /** Returns when this hop began, to the millisecond, or null if there is no request. */
  public @Nullable Instant startedAt() {
    return request == null ? null : request.startedAt();
  }

  /** Returns an immutable snapshot of the fields, in the order in which they were first set. */
  public Map<String, String> fields() {
    return allFields().toMap();
  }

  /** Returns a field, or null. */
  public @Nullable String get(String name) {
    String value = blockFields.get(requireNonNull(name, "name"));
    return value != null ? value : requestFields().get(name);
  }

  /** Returns an attached object, or null. */
  @SuppressWarnings("unchecked") // attach() stores only a T under a TraceKey<T>.
  public <T> @Nullable T get(TraceKey<T> key) {
    requireNonNull(key, "key");
    return request == null ? null : (T) request.attached(key);
  }

  /** Returns the call path, newest step first, as an immutable list. */
  public List<String> path() {
    return path.toList();
  }

  /** Makes this the current context of this thread until the scope closes. */
  @MustBeClosed
  public Scope open() {
    return ScopeStack.open(this, Scope.Kind.PLAIN);
  }

  /** Runs {@code work} in this context. */
  public void run(Runnable work) {
    Scope shared = ScopeStack.reenter(this);
    try (Scope own = shared == null ? open() : null) {
      work.run();
    } finally {
      ScopeStack.leave(shared);
    }
  }

  /** Calls {@code work} in this context. Its exceptions pass through as they are. */
  public <T extends @Nullable Object, E extends Exception> T call(Trace.Work<T, E> work) throws E {
    Scope shared = ScopeStack.reenter(this);
    try (Scope own = shared == null ? open() : null) {
      return work.call();
    } finally {
      ScopeStack.leave(shared);
    }
  }

  /** Returns an executor whose tasks all run in this context, whoever submits them. */
  public Executor executor(Executor executor) {
    requireNonNull(executor, "executor");
    ProcessSettings.check();
    return task -> executor.execute(ContextTask.of(this, task));
  }

  /** Shows the id alone, because fields may be personal. */
  @Override
  public String toString() {
    return request == null ? "TraceContext[]" : "TraceContext[" + request.id() + "]";
  }

  Request requireRequest() {
    if (request == null) {
      throw new IllegalStateException(
          "This thread is not in a request. Begin one with Trace.open(), or hand the work over"
              + " with Trace.wrap().");
    }
    return request;
  }

  boolean isEmpty() {
    return request == null;
  }

  boolean sharesRequestWith(TraceContext other) {
    return request == other.request;
  }

  /** A new request that begins with a copy of what this context holds. */
  TraceContext nested(@Nullable String id) {
    TraceConfig config = ProcessSettings.forNewRequest();
    String chosen = id != null ? id : Faults.newId(config.generator(), name -> null);
    Request nested = new Request(chosen, Source.OPENED, allFields(), config.hops(), refusal());
    if (request != null) {
      nested.copyAttachmentsOf(request);
    }
    return new TraceContext(nested, Fields.NONE, path);
  }

  TraceContext withField(String name, @Nullable String value) {
    if (value == null
        || !Fields.accepts(name, value, ProcessSettings.get().mdcKey())
        || !allFields().hasRoomFor(name)) {
      return this;
    }
    return new TraceContext(request, blockFields.with(name, value), path);
  }

  TraceContext withStep(String name) {
    return new TraceContext(request, blockFields, path.with(name));
  }

  void put(String name, @Nullable String value) {
    if (request != null) {
      // A refused value still removes the old one, which is no longer true.
      request.put(
          name,
          value != null && Fields.accepts(name, value, ProcessSettings.get().mdcKey())
              ? value
              : null,
          blockFields);
    } else if (value != null) {
      Warnings.dropped("field", name, "this thread is not in a request");
    }
  }

  <T> void attach(TraceKey<T> key, @Nullable T value) {
    if (request != null) {
      request.attach(key, value);
    } else if (value != null) {
      Warnings.dropped("object", key.toString(), "this thread is not in a request");
    }
  }

  Fields requestFields() {
    return request == null ? Fields.NONE : request.fields();
  }

  Refusal refusal() {
    return request == null ? Refusal.NONE : request.refusal();
  }

  Fields allFields() {
    return requestFields().withAll(blockFields);
  }

  /** What the MDC shows beside the id, given a snapshot of {@link #requestFields}. */
  Fields logged(Fields requestFields) {
    Fields all = requestFields.withAll(blockFields);
    return request != null && request.logsHopId() ? all.with(Fields.HOP_ID, request.hopId()) : all;
  }
}
