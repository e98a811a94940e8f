package dev.throughline;

import dev.throughline.internal.request.Fields;
import dev.throughline.internal.warnings.Counts;
import org.jspecify.annotations.Nullable;

/**
 * A context's time on one thread. Closing the scope restores what the thread had before, the MDC
 * included.
 *
 * <p>Closing twice is harmless. Closing an outer scope also closes forgotten inner ones. A scope
 * that is closed on another thread is over too, with a warning: its own thread drops it, and mends
 * the MDC, at its next call into Throughline.
 */
public final class Scope extends MdcMirror implements AutoCloseable {
  /** What else can end a scope, besides its own {@code close} or an outer one's. */
  enum Kind {
    /** Nothing. */
    PLAIN,
    /** It only adds a field or a step to the scope around it, and so cannot outlive that. */
    BLOCK,
    /** The agent opened it, and empties it if its task turns out to be a worker. */
    INHERITED,
    /** An iterator opened it, and its adapter ends it once the loop is known to be over. */
    LOOP
  }

  /** What few scopes have: a loop's tag, a hop that is heard, or in strict mode an origin. */
  private record Extras(@Nullable Object tag, @Nullable Hop hop, @Nullable Throwable origin) {
    static final Extras NONE = new Extras(null, null, null);
  }

  final Kind kind;
  private final Extras extras;

  // Only its own thread writes these, as its ScopeStack.
  TraceContext context;
  @Nullable Object @Nullable [] thread;
  @Nullable Scope outer;
  @Nullable Scope inner;
  boolean isReentered;
  private Fields shownRequestFields = Fields.NONE;

  volatile boolean closedElsewhere;

  Scope(TraceContext context, Kind kind, @Nullable Object tag, @Nullable Hop hop) {
    this.context = context;
    this.kind = kind;
    Throwable origin = ProcessSettings.get().strict() ? ScopeLeaks.opened(context.id()) : null;
    extras =
        tag == null && hop == null && origin == null ? Extras.NONE : new Extras(tag, hop, origin);
  }

  @Override
  public void close() {
    ScopeStack.close(this);
  }

  @Nullable Object loopTag() {
    return extras.tag();
  }

  MdcMirror around() {
    return outer == null ? NONE : outer;
  }

  void show() {
    cover(around(), ProcessSettings.get().shownKey(), context.id(), logged());
  }

  void showChanges() {
    change(around(), context.id(), logged());
  }

  /** Whether the request has changed since it was shown. */
  boolean isBehind() {
    return !showsId(context.id()) || shownRequestFields != context.requestFields();
  }

  private Fields logged() {
    shownRequestFields = context.requestFields();
    return context.logged(shownRequestFields);
  }

  /** Tells strict mode that the scope is over. */
  void release(boolean forgotten) {
    // A loop's scope is expected to outlive a break, so it is nobody's mistake.
    boolean leaked = forgotten && kind != Kind.LOOP && !closedElsewhere;
    if (leaked) {
      Counts.LEAKED_SCOPES.increment();
    }
    if (extras.origin() != null) {
      ScopeLeaks.closed(extras.origin(), leaked);
    }
  }

  /** Tells strict mode and the hop's listeners that the scope is over. */
  void finish(boolean forgotten) {
    release(forgotten);
    if (extras.hop() != null) {
      extras.hop().end(Hop.Outcome.UNKNOWN, null, null);
    }
  }
}
