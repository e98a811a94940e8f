package dev.throughline.kafka.internal.loops;

import java.lang.StackWalker.StackFrame;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The method that iterates.
 *
 * @param maySuspend whether it is a Kotlin coroutine's, and so can leave its thread in mid-loop
 */
public record Caller(Class<?> type, String method, boolean maySuspend) {
  private static final StackWalker STACK =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  /** Methods of these names, ours and those of views and decorators, pass a loop's call on. */
  private static final Set<String> PASS_ON =
      Set.of("iterator", "next", "hasNext", "forEach", "forEachRemaining", "foreach");

  private static final String CONTINUATION = "kotlin.coroutines.Continuation";

  private static final ClassValue<Boolean> SEES_KOTLIN =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          try {
            return Class.forName(CONTINUATION, false, type.getClassLoader()) != null;
          } catch (ClassNotFoundException | LinkageError absent) {
            return false;
          }
        }
      };

  /** Returns who has called the innermost method of an {@code Iterable} or {@code Iterator}. */
  public static Caller find() {
    return STACK.walk(
        frames ->
            frames
                .dropWhile(frame -> !passesOn(frame))
                .dropWhile(Caller::passesOn)
                .findFirst()
                .map(Caller::of)
                .orElseGet(() -> new Caller(Thread.class, "run", false)));
  }

  private static boolean passesOn(StackFrame frame) {
    return PASS_ON.contains(frame.getMethodName());
  }

  private static Caller of(StackFrame frame) {
    Class<?> type = frame.getDeclaringClass();
    String method = frame.getMethodName();
    boolean maySuspend =
        SEES_KOTLIN.get(type)
            && (method.equals("invokeSuspend")
                || frame.getDescriptor().contains(CONTINUATION.replace('.', '/') + ";)"));
    return new Caller(type, method, maySuspend);
  }

  /** Tells whether the method has yet to return, on this thread. */
  public boolean isRunning() {
    return STACK.walk(
        frames ->
            frames.anyMatch(
                frame ->
                    frame.getDeclaringClass() == type && frame.getMethodName().equals(method)));
  }

  /** As {@link #isRunning}, for another thread. It makes the JVM pause, so ask seldom. */
  public boolean isRunningOn(Thread thread) {
    return Stream.of(thread.getStackTrace())
        .anyMatch(
            frame ->
                frame.getMethodName().equals(method)
                    && frame.getClassName().equals(type.getName()));
  }

  @Override
  public String toString() {
    return type.getName() + "." + method;
  }
}
