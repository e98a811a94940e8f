package dev.throughline.kafka.internal.loops;

import java.lang.StackWalker.StackFrame;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.Spliterator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The method that iterates. */
public final class Caller {
  private static final StackWalker STACK =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  /** Methods of these names in views and decorators pass a loop's call on. */
  private static final Set<String> PASS_ON =
      Set.of("iterator", "next", "forEach", "forEachRemaining", "foreach", "foreach$");

  /** Libraries whose views are known not to read ahead. */
  private static final List<String> PLAIN_VIEWS =
      List.of("scala.", "io.opentelemetry.", "datadog.", "kotlin.jvm.");

  private static final String SPRING =
      "org.springframework.kafka.listener.KafkaMessageListenerContainer$ListenerConsumer";
  private static final Set<String> SPRING_RECORD_LOOPS =
      Set.of("doInvokeWithRecords", "invokeRecordListenerInTx");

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

  private static final Caller NOBODY = new Caller(Thread.class, "run", Author.JDK, false);

  private final Class<?> type;
  private final String method;
  private final Author author;

  /** Whether it is a Kotlin coroutine's, and so can leave its thread in mid-loop. */
  private final boolean maySuspend;

  private Caller(Class<?> type, String method, Author author, boolean maySuspend) {
    this.type = type;
    this.method = method;
    this.author = author;
    this.maySuspend = maySuspend;
  }

  /** Returns who has called into this module, perhaps through views that only pass the call on. */
  public static Caller find(List<String> ownPackages) {
    return STACK.walk(
        frames ->
            frames
                .filter(frame -> !passesOn(frame, ownPackages))
                .findFirst()
                .map(frame -> of(frame, ownPackages))
                .orElse(NOBODY));
  }

  private static boolean passesOn(StackFrame frame, List<String> ownPackages) {
    Class<?> type = frame.getDeclaringClass();
    return switch (Author.of(type, ownPackages)) {
      case THROUGHLINE -> true;
      case JDK ->
          PASS_ON.contains(frame.getMethodName())
              || (isCursor(type) && frame.getMethodName().equals("<init>"));
      case APPLICATION -> isView(type) && PASS_ON.contains(frame.getMethodName());
      case LIBRARY ->
          isKafkasBatch(type.getName())
              || (PASS_ON.contains(frame.getMethodName())
                  && PLAIN_VIEWS.stream().anyMatch(type.getName()::startsWith));
    };
  }

  /** A later interceptor or a wrapper, such as a tracer's, builds one of these from our lists. */
  private static boolean isKafkasBatch(String className) {
    return className.startsWith("org.apache.kafka.clients.consumer.ConsumerRecords")
        || (className.startsWith("org.apache.kafka.common.utils.")
            && className.endsWith(".AbstractIterator"));
  }

  private static boolean isView(Class<?> type) {
    return Iterable.class.isAssignableFrom(type) || isCursor(type);
  }

  private static boolean isCursor(Class<?> type) {
    return Iterator.class.isAssignableFrom(type)
        || Spliterator.class.isAssignableFrom(type)
        || Enumeration.class.isAssignableFrom(type);
  }

  private static Caller of(StackFrame frame, List<String> ownPackages) {
    Class<?> type = frame.getDeclaringClass();
    String method = frame.getMethodName();
    boolean maySuspend =
        SEES_KOTLIN.get(type)
            && (method.equals("invokeSuspend")
                || frame.getDescriptor().contains(CONTINUATION.replace('.', '/') + ";)"));
    return new Caller(type, method, Author.of(type, ownPackages), maySuspend);
  }

  /** Whether the action that it gives to {@code forEach} can be taken for a handler. */
  public boolean isApplications() {
    return author == Author.APPLICATION;
  }

  /**
   * Whether this caller of an iterator's first {@code next()} handles each record before it asks
   * for another, on this thread.
   *
   * @param opener who asked for the iterator; one that has returned has stored it for later
   */
  public boolean handlesInTurn(Caller opener) {
    return isSpringsRecordLoop()
        || (isApplications()
            && !maySuspend
            && !isCursor(type)
            && (isSameMethod(opener) || (!opener.maySuspend && opener.isRunning())));
  }

  /** Spring calls a record listener from here, but drains the same iterator after an error. */
  public boolean isSpringsRecordLoop() {
    return SPRING_RECORD_LOOPS.contains(method) && type.getName().equals(SPRING);
  }

  public boolean isSameMethod(Caller other) {
    return type == other.type && method.equals(other.method);
  }

  /** What to tell the user when this loop gets no ids; null if nobody would have expected any. */
  public @Nullable String remedy() {
    if (maySuspend) {
      return Framework.KOTLIN;
    }
    Framework framework = Framework.of(type.getName());
    return switch (author) {
      case JDK, THROUGHLINE -> null;
      case APPLICATION -> Framework.ANY;
      case LIBRARY ->
          framework != null
              ? framework.recipe()
              : Framework.ANY + ", or list the package in throughline.own-packages if it is yours";
    };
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
