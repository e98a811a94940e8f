package dev.throughline.internal.foreign;

import dev.throughline.internal.warnings.Warnings;
import java.lang.StackWalker.StackFrame;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every look at a stack. One that fails gives the caller's safe answer, and a warning. */
public final class Stacks {
  private static final StackWalker WALKER =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  private Stacks() {}

  /** Looks at this thread's frames, of which the first is this method's own. */
  public static <T extends @Nullable Object> T look(
      Function<Stream<StackFrame>, T> look, T ifItFails) {
    try {
      return WALKER.walk(look);
    } catch (RuntimeException | LinkageError e) {
      Warnings.warn("A look at the stack failed, so some work has no id", e);
      return ifItFails;
    }
  }

  /** Whether any of this thread's frames matches. */
  public static boolean has(Predicate<StackFrame> frame, boolean ifItFails) {
    return look(frames -> frames.anyMatch(frame), ifItFails);
  }

  /** Whether another thread is inside a method. It makes the JVM pause, so ask seldom. */
  public static boolean isInside(Thread thread, String className, String method) {
    try {
      return Stream.of(thread.getStackTrace())
          .anyMatch(at -> at.getMethodName().equals(method) && at.getClassName().equals(className));
    } catch (SecurityException refused) {
      return false;
    }
  }
}
