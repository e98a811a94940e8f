package dev.throughline;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * A context's time on one thread. Closing the scope restores what the thread had before, the MDC
 * included.
 *
 * <p>Closing twice is harmless. Closing an outer scope also closes forgotten inner ones. Closing on
 * another thread changes nothing and logs a warning.
 */
public final class Scope implements AutoCloseable {
  private static final int INNERMOST = 0;
  private static final int OWNER = 1;

  // An Object[] is a JDK type: an idle thread holds nothing of ours, and so pins no class loader.
  // Each scope keeps the array, so closing needs no thread-local look-up.
  private static final ThreadLocal<@Nullable Object @Nullable []> SLOT = new ThreadLocal<>();

  private final @Nullable Object[] slot;
  private final TraceContext context;
  private final @Nullable Hop hop;
  private final @Nullable Object loopTag;
  private final @Nullable Throwable origin;
  private @Nullable Scope outer;
  private @Nullable MdcMirror mirror;
  private boolean closed;

  private Scope(
      @Nullable Object[] slot,
      TraceContext context,
      @Nullable Hop hop,
      @Nullable Object loopTag,
      @Nullable Throwable origin) {
    this.slot = slot;
    this.context = context;
    this.hop = hop;
    this.loopTag = loopTag;
    this.origin = origin;
  }

  /**
   * Opens a scope on this thread.
   *
   * @param hop a hop that ends with the scope
   * @param loopTag marks a scope that {@link LoopScopes} opened
   */
  static Scope enter(TraceContext context, @Nullable Hop hop, @Nullable Object loopTag) {
    ProcessSettings settings = ProcessSettings.get();
    @Nullable Object[] slot = SLOT.get();
    if (slot == null) {
      slot = new @Nullable Object[] {null, Thread.currentThread()};
      SLOT.set(slot);
    }
    Throwable origin = settings.strict() ? ScopeLeaks.opened(context) : null;
    Scope scope = new Scope(slot, context, hop, loopTag, origin);
    scope.push(settings);
    return scope;
  }

  static @Nullable Scope innermost() {
    @Nullable Object[] slot = SLOT.get();
    return slot == null ? null : (Scope) slot[INNERMOST];
  }

  /** Brings this thread's MDC up to date after the current request has changed. */
  static void showChanges() {
    Scope scope = innermost();
    if (scope != null && scope.mirror != null && scope.context.id() != null) {
      scope.mirror.update(scope.context);
    }
  }

  TraceContext context() {
    return context;
  }

  @Nullable Scope outer() {
    return outer;
  }

  @Nullable Object loopTag() {
    return loopTag;
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    if (slot[OWNER] != Thread.currentThread()) {
      Warnings.closedOnAnotherThread();
      return;
    }
    while (slot[INNERMOST] != this) {
      Scope forgotten = requireNonNull((Scope) slot[INNERMOST]);
      // A loop's scope is expected to outlive a break, so it is nobody's mistake.
      boolean leaked = forgotten.loopTag == null;
      forgotten.leave(leaked);
      forgotten.endHop();
    }
    leave(false);
    endHop();
  }

  /**
   * Takes this open scope off its thread, from wherever it is in the stack. Scopes that were opened
   * inside it stay as they are.
   */
  void withdraw() {
    Deque<Scope> inner = new ArrayDeque<>(2);
    while (slot[INNERMOST] != this) {
      Scope scope = requireNonNull((Scope) slot[INNERMOST]);
      scope.pop();
      inner.push(scope);
    }
    leave(false);
    for (Scope scope : inner) {
      scope.push(ProcessSettings.get());
    }
  }

  void endHop() {
    if (hop != null) {
      hop.end(Hop.Outcome.UNKNOWN, null, null);
    }
  }

  private void push(ProcessSettings settings) {
    Scope enclosing = (Scope) slot[INNERMOST];
    outer = enclosing;
    mirror =
        settings.mdc()
            ? new MdcMirror(settings.mdcKey(), context, enclosing == null ? null : enclosing.mirror)
            : null;
    slot[INNERMOST] = this;
  }

  private void pop() {
    slot[INNERMOST] = outer;
    if (mirror != null) {
      mirror.restore();
    }
  }

  private void leave(boolean leaked) {
    closed = true;
    if (origin != null) {
      ScopeLeaks.closed(origin, leaked);
    }
    pop();
    if (outer != null && outer.mirror != null) {
      outer.mirror.catchUp(outer.context);
    }
  }
}
