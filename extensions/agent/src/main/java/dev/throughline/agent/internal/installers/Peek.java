package dev.throughline.agent.internal.installers;

import java.util.Collection;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells whether the application has set one of our adapters on a library itself. */
final class Peek {
  private Peek() {}

  /** Whether it is one of Throughline's adapters. */
  static boolean isOurs(@Nullable Object hook) {
    String name = hook == null ? "" : hook.getClass().getName();
    return Stream.of("grpc", "kotlin", "kafka", "rabbitmq", "http", "agent.internal")
        .anyMatch(module -> name.startsWith("dev.throughline." + module + "."));
  }

  static boolean hasOurs(@Nullable Object hooks) {
    return hooks instanceof Collection<?> all && all.stream().anyMatch(Peek::isOurs);
  }
}
