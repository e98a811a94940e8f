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

  // Frame 0 is no scope. Its last place holds a long[]: the depth, the last token that was given
  // out, and then each frame's token.
  private static final int NUMBERS = 7;
  private static final int DEPTH = 0;
  private static final int LAST_TOKEN = 1;
  private static final int FIRST_FRAMES = 4;

  private static final ThreadLocal<@Nullable Object @Nullable []> STACK = new ThreadLocal<>();

  private ScopeStack() {}

  static TraceContext current() {
    @Nullable Object[] stack = STACK.get();
    Object context = stack == null ? null : stack[depth(stack) * WIDTH + CONTEXT];
    return context == null ? TraceContext.empty() : (TraceContext) context;
  }

  /**
   * Opens a scope and returns its token.
   *
   * @param hop a hop that ends with the scope
   * @param loopTag marks a scope that {@link LoopScopes} opened
   */
  static long open(TraceContext context, @Nullable Hop hop, @Nullable Object loopTag) {
    ProcessSettings settings = ProcessSettings.get();
    Throwable origin = settings.strict() ? ScopeLeaks.opened(context) : null;
    @Nullable Object[] stack = STACK.get();
    if (stack == null || (depth(stack) + 1) * WIDTH == stack.length) {
      stack = grow(stack);
    }
    long token = ++numbers(stack)[LAST_TOKEN];
    int frame = push(stack, token, context, settings);
    if (hop != null || loopTag != null || origin != null) {
      stack[frame + HOP] = hop;
      stack[frame + LOOP_TAG] = loopTag;
      stack[frame + ORIGIN] = origin;
    }
    return token;
  }

  /** Closes a scope of this thread, if it is still open, and any that were opened inside it. */
  static void close(long token) {
    @Nullable Object[] stack = stack();
    long[] numbers = numbers(stack);
    int depth = (int) numbers[DEPTH];
    // Tokens rise with depth.
    if (depth > 0 && numbers[LAST_TOKEN + depth] == token) {
      if (depth == 1 && isPlain(stack, WIDTH)) {
        // The usual case: nothing to report, and nothing underneath to bring up to date.
        pop(stack);
      } else {
        endHop(leave(stack, false));
      }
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
      pop(stack);
    }
    Hop hop = leave(stack, false);
    for (int inner = depth + 1; inner <= top; inner++) {
      TraceContext context = (TraceContext) requireNonNull(frames[inner * WIDTH + CONTEXT]);
      int frame = push(stack, tokens[LAST_TOKEN + inner], context, ProcessSettings.get());
      System.arraycopy(frames, inner * WIDTH + HOP, stack, frame + HOP, ORIGIN + 1 - HOP);
    }
    return hop;
  }

  static void endHop(@Nullable Hop hop) {
    if (hop != null) {
      hop.end(Hop.Outcome.UNKNOWN, null, null);
    }
  }

  private static int push(
      @Nullable Object[] stack, long token, TraceContext context, ProcessSettings settings) {
    long[] numbers = numbers(stack);
    int depth = (int) ++numbers[DEPTH];
    numbers[LAST_TOKEN + depth] = token;
    int frame = depth * WIDTH;
    stack[frame + CONTEXT] = context;
    MdcMirror.show(stack, frame, context, settings.mdc() ? settings.mdcKey() : null);
    return frame;
  }

  private static void pop(@Nullable Object[] stack) {
    int frame = (int) numbers(stack)[DEPTH]-- * WIDTH;
    MdcMirror.restore(stack, frame);
    stack[frame + CONTEXT] = null;
    if (!isPlain(stack, frame) || stack[frame + LOOP_TAG] != null) {
      stack[frame + HOP] = null;
      stack[frame + LOOP_TAG] = null;
      stack[frame + ORIGIN] = null;
    }
  }

  private static boolean isPlain(@Nullable Object[] stack, int frame) {
    return stack[frame + HOP] == null && stack[frame + ORIGIN] == null;
  }

  private static @Nullable Hop leave(@Nullable Object[] stack, boolean leaked) {
    int frame = depth(stack) * WIDTH;
    Hop hop = (Hop) stack[frame + HOP];
    Throwable origin = (Throwable) stack[frame + ORIGIN];
    pop(stack);
    if (frame > WIDTH) {
      MdcMirror.catchUp(stack, frame - WIDTH);
    }
    if (origin != null) {
      ScopeLeaks.closed(origin, leaked);
    }
    return hop;
  }

  private static @Nullable Object[] grow(@Nullable Object @Nullable [] full) {
    int frames = full == null ? FIRST_FRAMES : 2 * full.length / WIDTH;
    @Nullable Object[] stack = Arrays.copyOf(full == null ? new Object[0] : full, frames * WIDTH);
    stack[NUMBERS] = Arrays.copyOf(full == null ? new long[0] : numbers(full), LAST_TOKEN + frames);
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
