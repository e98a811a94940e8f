package dev.throughline.agent.internal.runtime;

import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Places where a library does other requests' work on a thread that is inside a request. */
public final class SharedWork {
  /** The delivery that this thread has just taken from an event bus's queue. */
  private static final ThreadLocal<@Nullable Posted> TAKEN = new ThreadLocal<>();

  private record Posted(Object delivery, @Nullable Object context) {}

  private SharedWork() {}

  /** This thread asks for whatever comes next, from anybody. */
  public static void consumes() {
    Contexts.disinherit(() -> true);
  }

  /** Housekeeping begins, which belongs to no request. */
  public static @Nullable Object enterHousekeeping() {
    return Contexts.enter(null);
  }

  /** A cache tells of a removal, which is the caller's work only if the caller asked for it. */
  public static @Nullable Object enterRemoval(Enum<?> cause) {
    boolean askedFor = cause.name().equals("EXPLICIT") || cause.name().equals("REPLACED");
    return askedFor ? null : enterHousekeeping();
  }

  /** In place of an event bus's call of the private queue that all its posters drain. */
  public static boolean post(Queue<Object> queue, Object delivery) {
    return queue.add(new Posted(delivery, Contexts.capture()));
  }

  /** The other half of {@link #post}. */
  public static @Nullable Object takePosted(Queue<Object> queue) {
    Object next = queue.poll();
    if (next instanceof Posted posted) {
      TAKEN.set(posted);
      return posted.delivery();
    }
    TAKEN.remove();
    return next;
  }

  /** An event goes to its subscriber's executor, in the context of whoever posted it. */
  public static @Nullable Object enterPosted() {
    Posted posted = TAKEN.get();
    if (posted == null) {
      return null;
    }
    TAKEN.remove();
    return Contexts.enter(posted.context());
  }
}
