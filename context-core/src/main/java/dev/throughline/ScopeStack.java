package dev.throughline;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The scopes that are open on this thread, at depths 1 and up.
 *
 * <p>They are frames in one array. Entering a scope therefore allocates nothing, and an idle thread
 * holds only JDK types, which pin no class loader. Each frame has a token that this thread never
 * uses again, by which a {@link Scope} finds its frame or learns that it has gone.
 */
final class ScopeStack {
  // The places in a frame.
  static final int CONTEXT = 0;
  static final int MDC_KEY = 1;
  static final int COVERED_ID = 2;
  static final int MDC_FIELDS = 3;
  private static final int HOP = 4;
  private static final int LOOP_TAG = 5;
  private static final int ORIGIN = 6;
  static final int WIDTH = 8;

  // Frame 0 is no scope. Its last places hold the thread, and a long[]: the depth, the last token
  // that was given out, and then each frame's token.
  private static final int THREAD = 6;
  private static final int NUMBERS = 7;
  private static final int DEPTH = 0;
  private static final int LAST_TOKEN = 1;
  private static final int FIRST_FRAMES = 4;

  /** Set in the token of a scope that has no hop, loop tag or origin. */
  private static final long BARE = 1;

  private static final long TOKEN_STEP = 2;

  private static final ThreadLocal<@Nullable Object @Nullable []> STACK = new ThreadLocal<>();

  private ScopeStack() {}

  static TraceContext current() {
    @Nullable Object[] stack = STACK.get();
    if (stack == null) {
      return TraceContext.empty();
    }
    // Constant places are cheaper than the depth, and one scope is the usual number.
    Object context =
        stack[2 * WIDTH + CONTEXT] == null
            ? stack[WIDTH + CONTEXT]
            : stack[depth(stack) * WIDTH + CONTEXT];
    return context == null ? TraceContext.empty() : (TraceContext) context;
  }

  /** This thread's stack, which a scope keeps so that closing it needs no look-up. */
  static @Nullable Object[] ofThisThread() {
    @Nullable Object[] stack = STACK.get();
    return stack != null ? stack : create();
  }

  static boolean isThisThreads(@Nullable Object[] stack) {
    return stack[THREAD] == Thread.currentThread();
  }

  /** Opens a scope and returns its token. */
  static long open(@Nullable Object[] stack, TraceContext context) {
    ProcessSettings settings = ProcessSettings.get();
    long[] numbers = numbers(stack);
    long next = numbers[LAST_TOKEN] + TOKEN_STEP;
    long depth = numbers[DEPTH];
    if (depth > 1 || settings.strict()) {
      return open(context, null, null);
    }
    // The usual depths, as constants, which the JIT folds into every index.
    numbers[LAST_TOKEN] = next;
    if (depth == 0) {
      push(stack, numbers, 1, next | BARE, context, settings);
    } else {
      push(stack, numbers, 2, next | BARE, context, settings);
    }
    return next | BARE;
  }

  /**
   * Opens any scope and returns its token.
   *
   * @param hop a hop that ends with the scope
   * @param loopTag marks a scope that {@link LoopScopes} opened
   */
  static long open(TraceContext context, @Nullable Hop hop, @Nullable Object loopTag) {
    ProcessSettings settings = ProcessSettings.get();
    Throwable origin = settings.strict() ? ScopeLeaks.opened(context) : null;
    @Nullable Object[] stack = ofThisThread();
    long token = numbers(stack)[LAST_TOKEN] += TOKEN_STEP;
    int depth = depth(stack) + 1;
    if (depth * WIDTH == stack.length) {
      stack = grow(stack);
    }
    int frame = push(stack, numbers(stack), depth, token, context, settings);
    stack[frame + HOP] = hop;
    stack[frame + LOOP_TAG] = loopTag;
    stack[frame + ORIGIN] = origin;
    return token;
  }

  /**
   * Gives the innermost scope another context, if that has the effect of closing it and opening the
   * next. It spares the MDC a removal and a new entry.
   */
  static boolean advance(@Nullable Object[] stack, long token, TraceContext context) {
    ProcessSettings settings = ProcessSettings.get();
    int depth = depth(stack);
    int frame = depth * WIDTH;
    if (depth == 0
        || numbers(stack)[LAST_TOKEN + depth] != token
        || stack[frame + HOP] != null
        || settings.strict() != (stack[frame + ORIGIN] != null)
        || !MdcMirror.replace(stack, frame, context, settings.mirrorKey())) {
      return false;
    }
    stack[frame + CONTEXT] = context;
    if (stack[frame + ORIGIN] instanceof Throwable origin) {
      ScopeLeaks.closed(origin, false);
      stack[frame + ORIGIN] = ScopeLeaks.opened(context);
    }
    return true;
  }

  /**
   * Closes a scope of this thread, if it is still open, and any that were opened inside it.
   *
   * @param stack the thread's stack when the scope opened, which may have been outgrown since
   */
  static void close(@Nullable Object[] stack, long token) {
    long[] numbers = numbers(stack);
    long depth = (token & BARE) == 0 ? 0 : numbers[DEPTH];
    if (depth == 1 && numbers[LAST_TOKEN + 1] == token) {
      popBare(stack, numbers, 1);
    } else if (depth == 2 && numbers[LAST_TOKEN + 2] == token) {
      popBare(stack, numbers, 2);
      MdcMirror.catchUp(stack, WIDTH);
    } else {
      close(token);
    }
  }

  private static void close(long token) {
    @Nullable Object[] stack = stack();
    long[] numbers = numbers(stack);
    int depth = (int) numbers[DEPTH];
    // Tokens rise with depth.
    if (depth > 0 && numbers[LAST_TOKEN + depth] == token) {
      endHop(leave(stack, false));
    } else if (Arrays.binarySearch(numbers, LAST_TOKEN + 1, LAST_TOKEN + 1 + depth, token) >= 0) {
      closeForgotten(token);
    }
  }

  private static void closeForgotten(long token) {
    // A listener may make the stack grow, so it is looked up each time.
    while (depth() > 0 && numbers(stack())[LAST_TOKEN + depth()] > token) {
      // A loop's scope is expected to outlive a break, so it is nobody's mistake.
      endHop(leave(stack(), loopTagAt(depth()) == null));
    }
    close(token);
  }

  /** Brings this thread's MDC up to date after the current request has changed. */
  static void showChanges() {
    if (current().id() != null) {
      @Nullable Object[] stack = stack();
      MdcMirror.update(stack, depth(stack) * WIDTH);
    }
  }

  static int depth() {
    @Nullable Object[] stack = STACK.get();
    return stack == null ? 0 : depth(stack);
  }

  static TraceContext contextAt(int depth) {
    return (TraceContext) requireNonNull(stack()[depth * WIDTH + CONTEXT]);
  }

  static @Nullable Object loopTagAt(int depth) {
    return stack()[depth * WIDTH + LOOP_TAG];
  }

  /** Takes one scope out from under those opened inside it, and returns its hop, not yet ended. */
  @CanIgnoreReturnValue
  static @Nullable Hop withdraw(int depth) {
    @Nullable Object[] stack = stack();
    int top = depth(stack);
    @Nullable Object[] frames = Arrays.copyOf(stack, (top + 1) * WIDTH);
    long[] tokens = numbers(stack).clone();
    for (int inner = top; inner > depth; inner--) {
      pop(stack, inner);
    }
    Hop hop = leave(stack, false);
    stack = stack(); // Reporting a scope may have opened others.
    for (int inner = depth + 1; inner <= top; inner++) {
      TraceContext context = (TraceContext) requireNonNull(frames[inner * WIDTH + CONTEXT]);
      int frame =
          push(
              stack,
              numbers(stack),
              inner - 1,
              tokens[LAST_TOKEN + inner],
              context,
              ProcessSettings.get());
      System.arraycopy(frames, inner * WIDTH + HOP, stack, frame + HOP, ORIGIN + 1 - HOP);
    }
    return hop;
  }

  static void endHop(@Nullable Hop hop) {
    if (hop != null) {
      hop.end(Hop.Outcome.UNKNOWN, null, null);
    }
  }

  @CanIgnoreReturnValue
  private static int push(
      @Nullable Object[] stack,
      long[] numbers,
      int depth,
      long token,
      TraceContext context,
      ProcessSettings settings) {
    numbers[DEPTH] = depth;
    numbers[LAST_TOKEN + depth] = token;
    int frame = depth * WIDTH;
    stack[frame + CONTEXT] = context;
    MdcMirror.show(stack, frame, context, settings.mirrorKey());
    return frame;
  }

  private static void pop(@Nullable Object[] stack, int depth) {
    int frame = depth * WIDTH;
    stack[frame + HOP] = null;
    stack[frame + LOOP_TAG] = null;
    stack[frame + ORIGIN] = null;
    popBare(stack, numbers(stack), depth);
  }

  private static void popBare(@Nullable Object[] stack, long[] numbers, int depth) {
    numbers[DEPTH] = depth - 1L;
    stack[depth * WIDTH + CONTEXT] = null;
    MdcMirror.restore(stack, depth * WIDTH);
  }

  private static @Nullable Hop leave(@Nullable Object[] stack, boolean leaked) {
    int depth = depth(stack);
    int frame = depth * WIDTH;
    Hop hop = (Hop) stack[frame + HOP];
    Throwable origin = (Throwable) stack[frame + ORIGIN];
    pop(stack, depth);
    if (frame > WIDTH) {
      MdcMirror.catchUp(stack, frame - WIDTH);
    }
    if (origin != null) {
      ScopeLeaks.closed(origin, leaked);
    }
    return hop;
  }

  private static @Nullable Object[] create() {
    @Nullable Object[] stack = new Object[FIRST_FRAMES * WIDTH];
    stack[THREAD] = Thread.currentThread();
    stack[NUMBERS] = new long[LAST_TOKEN + FIRST_FRAMES];
    STACK.set(stack);
    return stack;
  }

  /** Scopes may still hold the old stack, so it is emptied: it then has no scope to close. */
  private static @Nullable Object[] grow(@Nullable Object[] old) {
    int frames = 2 * old.length / WIDTH;
    @Nullable Object[] stack = Arrays.copyOf(old, frames * WIDTH);
    stack[NUMBERS] = Arrays.copyOf(numbers(old), LAST_TOKEN + frames);
    numbers(old)[DEPTH] = 0;
    Arrays.fill(old, WIDTH, old.length, null);
    STACK.set(stack);
    return stack;
  }

  private static @Nullable Object[] stack() {
    return requireNonNull(STACK.get());
  }

  private static long[] numbers(@Nullable Object[] stack) {
    return (long[]) requireNonNull(stack[NUMBERS]);
  }

  private static int depth(@Nullable Object[] stack) {
    return (int) numbers(stack)[DEPTH];
  }
}
