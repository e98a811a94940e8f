package dev.throughline;

import static java.util.Objects.requireNonNull;

import dev.throughline.internal.warnings.Warnings;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The scopes that are open on one thread.
 *
 * <p>A stack exists only while it has frames, so an idle thread pins no class loader. Only its own
 * thread changes it; another can mark a frame, for the owner to drop. A pool that erases its
 * thread-locals thereby disowns the stack, whose scopes then count as another thread's.
 *
 * <p>Listeners and appenders may open scopes of their own, so they run only when the stack is
 * whole.
 */
final class ScopeStack {
  /** One slot of a JDK type, which is cheaper to fill and empty than the thread-local itself. */
  private static final ThreadLocal<@Nullable Object[]> OF_THREAD =
      ThreadLocal.withInitial(() -> new Object[1]);

  private final @Nullable Object[] slot;
  private @Nullable Frame top;
  private volatile boolean hasMarkedFrames;

  private ScopeStack(@Nullable Object[] slot) {
    this.slot = slot;
  }

  /** This thread's innermost scope. Every call into us passes here, and drops what is over. */
  static @Nullable Frame top() {
    ScopeStack stack = in(OF_THREAD.get());
    return stack == null ? null : stack.top;
  }

  private static @Nullable ScopeStack in(@Nullable Object[] slot) {
    while (slot[0] instanceof ScopeStack stack && stack.hasMarkedFrames) {
      stack.dropMarkedFrames();
    }
    return (ScopeStack) slot[0];
  }

  static TraceContext current() {
    Frame top = top();
    return top == null ? TraceContext.empty() : top.context();
  }

  /** Brings this thread's MDC up to date after the current request has changed. */
  static void showChanges() {
    Frame top = top();
    if (top != null && top.context().id() != null) {
      top.showChanges();
    }
  }

  static Scope open(Frame frame) {
    @Nullable Object[] slot = OF_THREAD.get();
    ScopeStack known = in(slot);
    ScopeStack stack = known != null ? known : new ScopeStack(slot);
    stack.push(frame);
    slot[0] = stack;
    return new Scope(frame);
  }

  /** Closes a scope, from any thread. On its own, those that were opened inside it close too. */
  static void close(Frame frame) {
    ScopeStack stack = frame.stack;
    if (stack == null) {
      return;
    }
    if (stack != OF_THREAD.get()[0]) {
      stack.mark(frame);
      return;
    }
    if (stack.hasMarkedFrames) {
      stack.dropMarkedFrames();
    }
    while (frame.stack != null) {
      Frame inner = stack.pop();
      inner.stack = null;
      stack.settle();
      inner.finish(inner != frame);
    }
  }

  /**
   * Takes a scope of this thread out from under those that were opened inside it, with as many of
   * those as {@code goesWithIt} accepts in a row. The caller finishes the scope itself.
   */
  static void withdraw(Frame frame, Predicate<Frame> goesWithIt) {
    ScopeStack stack = requireNonNull(frame.stack);
    Deque<Frame> inside = new ArrayDeque<>();
    while (stack.top != frame) {
      inside.push(stack.pop());
    }
    List<Frame> gone = new ArrayList<>();
    while (!inside.isEmpty() && goesWithIt.test(inside.element())) {
      inside.element().stack = null;
      gone.add(inside.pop());
    }
    stack.pop().stack = null;
    inside.forEach(stack::push);
    stack.settle();
    gone.forEach(inner -> inner.finish(false));
  }

  /**
   * Empties this thread's innermost inherited scope, and the blocks that were opened straight
   * inside it. Other scopes keep their contexts. {@code isWorker} is asked only if there is an id
   * to lose.
   */
  static void disinherit(BooleanSupplier isWorker) {
    Frame frame = top();
    while (frame != null && !frame.isInherited) {
      frame = frame.outer;
    }
    if (frame == null || frame.context().isEmpty() || !isWorker.getAsBoolean()) {
      return;
    }
    ScopeStack stack = requireNonNull(frame.stack);
    Deque<Frame> lifted = new ArrayDeque<>();
    while (lifted.peek() != frame) {
      lifted.push(stack.pop());
    }
    boolean forgets = true;
    for (Frame each : lifted) {
      forgets &= each == frame || each.isBlock;
      if (forgets) {
        each.forget();
      }
      stack.push(each);
    }
  }

  private void mark(Frame frame) {
    if (frame.closedElsewhere) {
      return;
    }
    frame.closedElsewhere = true;
    hasMarkedFrames = true;
    frame.finish(false);
    // An adapter ends a loop's scope from wherever it learns that the loop is over.
    if (frame.loopTag == null) {
      frame.context().run(Warnings::closedOnAnotherThread);
    }
  }

  /** Scopes above a marked one may be later work that is still running, so only its blocks go. */
  private void dropMarkedFrames() {
    hasMarkedFrames = false;
    Frame frame = top;
    while (frame != null) {
      if (frame.closedElsewhere) {
        withdraw(frame, inner -> inner.isBlock);
        frame = top;
      } else {
        frame = frame.outer;
      }
    }
  }

  private void push(Frame frame) {
    frame.stack = this;
    frame.outer = top;
    frame.show();
    top = frame;
  }

  private Frame pop() {
    Frame frame = requireNonNull(top);
    top = frame.outer;
    frame.outer = null;
    frame.hide();
    return frame;
  }

  private void settle() {
    if (top == null) {
      slot[0] = null;
    } else {
      top.catchUp();
    }
  }
}
