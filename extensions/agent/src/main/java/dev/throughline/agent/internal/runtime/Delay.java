package dev.throughline.agent.internal.runtime;

import org.jspecify.annotations.Nullable;

/**
 * The context of a delayed task. One that schedules its own kind again, for later, is periodic by
 * other means, so the next run gets none: it would otherwise keep its first request's id for ever.
 */
record Delay(Object context, Class<?> kind) {
  private static final ThreadLocal<@Nullable Class<?>> RUNNING = new ThreadLocal<>();

  static @Nullable Object capture(@Nullable Object body, boolean later) {
    if (body == null) {
      return null;
    }
    Object context = Followed.contextFor(body);
    return (context == null || (later && isPeriodic(body.getClass())))
        ? null
        : new Delay(context, body.getClass());
  }

  /** Resilience4j's attempts are one caller's, and come to an end. */
  private static boolean isPeriodic(Class<?> kind) {
    return kind == RUNNING.get() && !kind.getName().startsWith("io.github.resilience4j.retry.");
  }

  /** As {@link Contexts#enter}, also for what {@link #capture} returned. */
  static @Nullable Object enter(@Nullable Object captured) {
    if (!(captured instanceof Delay delay)) {
      return Contexts.enter(captured);
    }
    Class<?> outer = RUNNING.get();
    RUNNING.set(delay.kind());
    Object scopes = Contexts.enter(delay.context());
    return (AutoCloseable)
        () -> {
          RUNNING.set(outer);
          Contexts.exit(scopes);
        };
  }
}
