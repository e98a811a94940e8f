package dev.throughline;

import static java.util.Objects.requireNonNull;

import dev.throughline.Scope.Kind;
import dev.throughline.internal.warnings.Warnings;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The scopes that are open on one thread, linked to one another.
 *
 * <p>A thread keeps only an array, of a JDK type, so an idle one pins no class loader. Only that
 * thread changes the links; another can list a scope there, for the owner to drop. A pool that
 * erases its thread-locals thereby disowns the array, whose scopes then count as another thread's.
 *
 * <p>Listeners and appenders may open scopes of their own, so they run only when the links are
 * whole.
 */
final class ScopeStack {
  private static final int TOP = 0;
  private static final int CLOSED_ELSEWHERE = 1;
  private static final VarHandle SLOTS = MethodHandles.arrayElementVarHandle(Object[].class);
  private static final ThreadLocal<@Nullable Object[]> OF_THREAD =
      ThreadLocal.withInitial(() -> new Object[2]);

  private record Closed(Scope scope, @Nullable Object rest) {}

  private ScopeStack() {}

  /** This thread's innermost scope. Every call into us passes here, and drops what is over. */
  static @Nullable Scope top() {
    return topOf(OF_THREAD.get());
  }

  private static @Nullable Scope topOf(@Nullable Object[] thread) {
    while (SLOTS.getVolatile(thread, CLOSED_ELSEWHERE) != null) {
      Object list = SLOTS.getAndSet(thread, CLOSED_ELSEWHERE, (Object) null);
      for (; list instanceof Closed closed; list = closed.rest()) {
        drop(closed.scope());
      }
    }
    return (Scope) thread[TOP];
  }

  static TraceContext current() {
    Scope top = top();
    return top == null ? TraceContext.empty() : top.context;
  }

  /** Brings this thread's MDC up to date after the current request has changed. */
  static void showChanges() {
    Scope top = top();
    if (top != null && !top.context.isEmpty()) {
      top.showChanges();
    }
  }

  static Scope open(TraceContext context, Kind kind) {
    return open(new Scope(context, kind, null, null));
  }

  static Scope open(Scope scope) {
    @Nullable Object[] thread = OF_THREAD.get();
    Scope outer = topOf(thread);
    scope.outer = outer;
    scope.show();
    if (outer != null) {
      outer.inner = scope;
    }
    scope.thread = thread;
    thread[TOP] = scope;
    return scope;
  }

  /**
   * Returns the innermost scope if it shows this context and nothing but a close can end it. Work
   * in that context then needs no scope of its own, and the caller must {@link #leave} it.
   */
  static @Nullable Scope reenter(TraceContext context) {
    Scope top = top();
    if (top == null
        || top.context != context
        || top.kind != Kind.PLAIN
        || top.isReentered
        || top.isBehind()
        || !top.isIntact(ProcessSettings.get().shownKey())) {
      return null;
    }
    top.isReentered = true;
    return top;
  }

  /** Does all that the end of a scope of the work's own would have done. */
  static void leave(@Nullable Scope scope) {
    if (scope == null) {
      return;
    }
    boolean isDisowned = top() == null;
    scope.isReentered = false;
    if (isDisowned) {
      return;
    }
    while (scope.inner != null) {
      end(scope.inner, true);
    }
    if (scope.closedElsewhere) {
      drop(scope);
    } else if (scope.thread != null
        && (scope.isBehind() || !scope.isIntact(ProcessSettings.get().shownKey()))) {
      scope.showChanges();
    }
  }

  /** Closes a scope, from any thread. On its own, those that were opened inside it close too. */
  static void close(Scope scope) {
    @Nullable Object[] thread = scope.thread;
    if (thread == OF_THREAD.get()) {
      topOf(thread);
      end(scope, false);
    } else if (thread != null && !scope.closedElsewhere) {
      closeElsewhere(scope, thread);
    }
  }

  private static void end(Scope scope, boolean forgotten) {
    while (scope.thread != null) {
      Scope top = requireNonNull((Scope) scope.thread[TOP]);
      unlink(top);
      top.finish(forgotten || top != scope);
    }
  }

  private static void closeElsewhere(Scope scope, @Nullable Object[] thread) {
    scope.closedElsewhere = true;
    Object rest;
    do {
      rest = SLOTS.getVolatile(thread, CLOSED_ELSEWHERE);
    } while (!SLOTS.compareAndSet(
        thread, CLOSED_ELSEWHERE, rest, (Object) new Closed(scope, rest)));
    scope.finish(false);
    // An adapter ends a loop's scope from wherever it learns that the loop is over.
    if (scope.kind != Kind.LOOP) {
      scope.context.run(Warnings::closedOnAnotherThread);
    }
  }

  /** Scopes inside it may be later work that is still running, so only its blocks go with it. */
  private static void drop(Scope scope) {
    if (scope.thread != null && !scope.isReentered) {
      withdraw(scope, inner -> inner.kind == Kind.BLOCK);
    }
  }

  /**
   * Takes a scope of this thread out from under those that were opened inside it, with as many of
   * those as {@code goesWithIt} accepts in a row. The caller finishes the scope itself.
   */
  static void withdraw(Scope scope, Predicate<Scope> goesWithIt) {
    List<Scope> gone = new ArrayList<>();
    for (Scope inner = scope.inner; inner != null && goesWithIt.test(inner); inner = scope.inner) {
      unlink(inner);
      gone.add(inner);
    }
    unlink(scope);
    gone.forEach(inner -> inner.finish(false));
  }

  /** Takes a scope out, in the same time wherever it is. */
  private static void unlink(Scope scope) {
    @Nullable Object[] thread = requireNonNull(scope.thread);
    Scope outer = scope.outer;
    Scope inner = scope.inner;
    MdcMirror around = scope.around();
    scope.thread = null;
    scope.outer = null;
    scope.inner = null;
    if (outer != null) {
      outer.inner = inner;
    }
    if (inner != null) {
      inner.outer = outer;
      inner.inheritCovered(scope, around);
      return;
    }
    thread[TOP] = outer;
    scope.uncover(around);
    if (outer != null && outer.isBehind()) {
      outer.showChanges();
    }
  }
}
