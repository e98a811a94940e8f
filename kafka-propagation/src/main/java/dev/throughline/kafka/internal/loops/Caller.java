package dev.throughline.kafka.internal.loops;

import dev.throughline.internal.foreign.Stacks;
import dev.throughline.kafka.internal.foreign.KafkaNames;
import java.lang.StackWalker.StackFrame;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.Spliterator;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.jspecify.annotations.Nullable;

/** The method that iterates. */
public final class Caller {
  /** Methods of these names in views and decorators pass a loop's call on. */
  private static final Set<String> PASS_ON =
      Set.of("iterator", "next", "forEach", "forEachRemaining", "foreach");

  /** Libraries whose views are known not to read ahead. */
  private static final List<String> PLAIN_VIEWS =
      List.of("scala.", "io.opentelemetry.", "datadog.", "kotlin.jvm.");

  private static final String CONTINUATION = "kotlin.coroutines.Continuation";
  private static final ClassValue<Boolean> SEES_KOTLIN =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return KafkaNames.seenBy(type, CONTINUATION) != null;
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
    return Stacks.look(
        frames ->
            frames
                .skip(1)
                .filter(frame -> !passesOn(frame, ownPackages))
                .findFirst()
                .map(frame -> of(frame, ownPackages))
                .orElse(NOBODY),
        NOBODY);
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
          isKafkasBatch(type)
              || isScalasForeach(frame)
              || (PASS_ON.contains(frame.getMethodName())
                  && PLAIN_VIEWS.stream().anyMatch(type.getName()::startsWith));
    };
  }

  /** A later interceptor or a wrapper, such as a tracer's, builds one of these from our lists. */
  private static boolean isKafkasBatch(Class<?> type) {
    return type.getName().startsWith(ConsumerRecords.class.getName())
        || (type.getName().startsWith("org.apache.kafka.common.") && isCursor(type));
  }

  private static boolean isScalasForeach(StackFrame frame) {
    return frame.getClassName().startsWith("scala.")
        && KafkaNames.SCALA.works()
        && frame.getMethodName().equals(KafkaNames.SCALA_FOREACH.text());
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
            && (isSuspendingLambda(frame)
                || frame.getDescriptor().contains(CONTINUATION.replace('.', '/') + ";)"));
    return new Caller(type, method, Author.of(type, ownPackages), maySuspend);
  }

  /** Kotlin compiles its body into the method by which a continuation is resumed. */
  private static boolean isSuspendingLambda(StackFrame frame) {
    return frame.getDescriptor().equals("(Ljava/lang/Object;)Ljava/lang/Object;")
        && KafkaNames.isA(frame.getDeclaringClass(), CONTINUATION);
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
    return type.getName().startsWith("org.springframework.kafka.")
        && KafkaNames.SPRING.works()
        && type.getName().equals(KafkaNames.SPRING_CONSUMER.text())
        && KafkaNames.SPRING_RECORD_LOOPS.stream().anyMatch(loop -> loop.text().equals(method));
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
    return Stacks.has(
        at -> at.getDeclaringClass() == type && at.getMethodName().equals(method), false);
  }

  /** As {@link #isRunning}, for another thread. It makes the JVM pause, so ask seldom. */
  public boolean isRunningOn(Thread thread) {
    return Stacks.isInside(thread, type.getName(), method);
  }

  @Override
  public String toString() {
    return type.getName() + "." + method;
  }
}
