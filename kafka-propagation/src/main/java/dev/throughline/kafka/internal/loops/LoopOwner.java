package dev.throughline.kafka.internal.loops;

import dev.throughline.internal.foreign.CoreNames;
import dev.throughline.internal.foreign.Stacks;
import dev.throughline.internal.ownership.OwnCode;
import dev.throughline.internal.ownership.OwnCode.Verdict;
import dev.throughline.kafka.internal.foreign.KafkaNames;
import java.lang.StackWalker.StackFrame;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.Spliterator;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecords;

/**
 * The method that iterates, as the stack shows it.
 *
 * @param at where in the method the call to the iterator stands
 * @param maySuspend whether it is a Kotlin coroutine's, and so can leave its thread in mid-loop
 * @param relay how the application's own views between it and us, if any, were called
 */
record LoopOwner(
    Class<?> type, String method, int at, Verdict verdict, boolean maySuspend, Relay relay) {
  /** Each outranks those before it. */
  enum Relay {
    NONE,
    /** By {@code next()}, which may or may not hand on the record that it takes. */
    NEXT,
    /** By {@code iterator()}, where taking a record is reading ahead. */
    ITERATOR
  }

  private static final OwnCode OWN_CODE = new OwnCode(ConsumerRecords.class);
  private static final LoopOwner NOBODY =
      new LoopOwner(Thread.class, "run", -1, Verdict.JDK, false, Relay.NONE);

  /** Methods of these names in views and decorators pass a loop's call on. */
  private static final Set<String> PASS_ON =
      Set.of("iterator", "next", "forEach", "forEachRemaining", "foreach");

  /** Libraries whose views are known not to read ahead. */
  private static final List<String> PLAIN_VIEWS =
      List.of("scala.", "io.opentelemetry.", "datadog.", "kotlin.jvm.");

  private static final String CONTINUATION = "kotlin.coroutines.Continuation";

  private static final ClassValue<Boolean> IS_OURS =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return type == Stacks.class
              || (type.getName().startsWith("dev.throughline.kafka.")
                  && OwnCode.placeOf(type).equals(OwnCode.placeOf(LoopOwner.class)));
        }
      };

  private static final ClassValue<Boolean> SEES_KOTLIN =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return CoreNames.seenBy(type, CONTINUATION) != null;
        }
      };

  /** Returns who has called into this module, perhaps through views that only pass the call on. */
  static LoopOwner find(List<String> ownPackages) {
    return Stacks.look(
        frames -> {
          Relay relay = Relay.NONE;
          for (Iterator<StackFrame> each = frames.iterator(); each.hasNext(); ) {
            StackFrame frame = each.next();
            if (IS_OURS.get(frame.getDeclaringClass())) {
              continue;
            }
            Verdict verdict = OWN_CODE.of(frame.getDeclaringClass(), ownPackages);
            if (!passesOn(frame, verdict)) {
              return of(frame, verdict, relay);
            }
            if (verdict.isOwn() && frame.getMethodName().equals("iterator")) {
              relay = Relay.ITERATOR;
            } else if (verdict.isOwn() && relay == Relay.NONE && isNext(frame)) {
              relay = Relay.NEXT;
            }
          }
          return NOBODY;
        },
        NOBODY);
  }

  private static LoopOwner of(StackFrame frame, Verdict verdict, Relay relay) {
    return new LoopOwner(
        frame.getDeclaringClass(),
        frame.getMethodName(),
        frame.getByteCodeIndex(),
        verdict,
        maySuspend(frame),
        relay);
  }

  private static boolean passesOn(StackFrame frame, Verdict verdict) {
    Class<?> type = frame.getDeclaringClass();
    String name = type.getName();
    return switch (verdict) {
      case JDK ->
          PASS_ON.contains(frame.getMethodName())
              || (isCursor(type) && frame.getMethodName().equals("<init>"));
      case OWN_BY_NAME, OWN_BY_PLACE ->
          (Iterable.class.isAssignableFrom(type) || isCursor(type))
              && PASS_ON.contains(frame.getMethodName());
      // A later interceptor, such as a tracer's, builds one of Kafka's batches from our lists.
      case LIBRARY ->
          name.startsWith(ConsumerRecords.class.getName())
              || (name.startsWith("org.apache.kafka.common.") && isCursor(type))
              || isScalasForeach(frame)
              || (PASS_ON.contains(frame.getMethodName())
                  && PLAIN_VIEWS.stream().anyMatch(name::startsWith));
    };
  }

  private static boolean isScalasForeach(StackFrame frame) {
    return frame.getClassName().startsWith("scala.")
        && KafkaNames.SCALA.works()
        && frame.getMethodName().equals(KafkaNames.SCALA_FOREACH.text());
  }

  private static boolean isCursor(Class<?> type) {
    return Iterator.class.isAssignableFrom(type)
        || Spliterator.class.isAssignableFrom(type)
        || Enumeration.class.isAssignableFrom(type);
  }

  private static boolean isNext(StackFrame frame) {
    return frame.getMethodName().equals("next");
  }

  /** A suspending function takes a continuation last, and a suspending lambda is one. */
  private static boolean maySuspend(StackFrame frame) {
    Class<?> type = frame.getDeclaringClass();
    if (!SEES_KOTLIN.get(type)) {
      return false;
    }
    try {
      String descriptor = frame.getDescriptor();
      return descriptor.contains(CONTINUATION.replace('.', '/') + ";)")
          || (descriptor.equals("(Ljava/lang/Object;)Ljava/lang/Object;")
              && KafkaNames.isA(type, CONTINUATION));
    } catch (TypeNotPresentException | LinkageError absentType) {
      // Newer JDKs load the types of the parameters. Only what Kotlin compiled can suspend.
      return Stream.of(type.getAnnotations())
          .anyMatch(note -> note.annotationType().getName().equals("kotlin.Metadata"));
    }
  }

  /** Whether the action that it gives to {@code forEach} can be taken for a handler. */
  boolean isApplications() {
    return verdict.isOwn();
  }

  boolean isJdks() {
    return verdict == Verdict.JDK;
  }

  boolean isRelayed() {
    return relay != Relay.NONE;
  }

  /**
   * Whether this caller of an iterator's first {@code next()} handles each record before it asks
   * for another, on this thread.
   *
   * @param opener who asked for the iterator; one that has returned has stored it for later
   */
  boolean handlesInTurn(LoopOwner opener) {
    return isSpringsRecordLoop()
        || (isApplications()
            && !maySuspend
            && relay != Relay.ITERATOR
            && !isCursor(type)
            && (isSameMethod(opener) || (!opener.maySuspend && opener.isRunning())));
  }

  /** Spring calls a record listener from here, but drains the same iterator after an error. */
  boolean isSpringsRecordLoop() {
    return type.getName().startsWith("org.springframework.kafka.")
        && KafkaNames.SPRING.works()
        && type.getName().equals(KafkaNames.SPRING_CONSUMER.text())
        && KafkaNames.SPRING_RECORD_LOOPS.stream().anyMatch(loop -> loop.text().equals(method));
  }

  boolean isSameMethod(LoopOwner other) {
    return type == other.type && method.equals(other.method);
  }

  void tellIfOwnByPlace() {
    if (verdict == Verdict.OWN_BY_PLACE) {
      OwnCode.tellOfPlace(type);
    }
  }

  /** For a warning: whoever called this, if it is only one of a language's collections. */
  LoopOwner behindCollections() {
    return !isCollection(type)
        ? this
        : Stacks.look(
            frames ->
                frames
                    .dropWhile(frame -> !isAt(frame))
                    .filter(frame -> !isCollection(frame.getDeclaringClass()))
                    .findFirst()
                    .map(f -> of(f, OWN_CODE.of(f.getDeclaringClass(), List.of()), relay))
                    .orElse(this),
            this);
  }

  private static boolean isCollection(Class<?> type) {
    return Stream.of("scala.", "kotlin.", "java.").anyMatch(type.getName()::startsWith);
  }

  private boolean isAt(StackFrame frame) {
    return frame.getDeclaringClass() == type && frame.getMethodName().equals(method);
  }

  /** Whether the method has yet to return, on this thread. */
  boolean isRunning() {
    return Stacks.has(this::isAt, false);
  }

  /** Whether it is running code that stands after its call to the iterator, as its body does. */
  boolean isPastItsNext() {
    return Stacks.has(frame -> isAt(frame) && frame.getByteCodeIndex() > at, false);
  }

  /** Whether the method is waiting for another iterator's {@code next()}, which has called us. */
  boolean isInsideNext() {
    return Stacks.look(
        frames -> frames.takeWhile(frame -> !isAt(frame)).anyMatch(LoopOwner::isNext), true);
  }

  /** As {@link #isRunning}, for another thread. It makes the JVM pause, so ask seldom. */
  boolean isRunningOn(Thread thread) {
    return Stacks.isInside(thread, type.getName(), method);
  }

  @Override
  public String toString() {
    return type.getName() + "." + method;
  }
}
