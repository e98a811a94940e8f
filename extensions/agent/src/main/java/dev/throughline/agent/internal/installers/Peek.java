package dev.throughline.agent.internal.installers;

import java.lang.reflect.Field;
import java.util.Collection;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks at what the application has set on a library's object, which has no getters for it. */
final class Peek {
  private Peek() {}

  static Object field(Object owner, String name) throws ReflectiveOperationException {
    for (Class<?> type = owner.getClass(); type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (field.getName().equals(name)) {
          field.setAccessible(true);
          return field.get(owner);
        }
      }
    }
    throw new NoSuchFieldException(owner.getClass().getName() + "." + name);
  }

  /** Whether it is one of Throughline's adapters. */
  static boolean isOurs(@Nullable Object hook) {
    String name = hook == null ? "" : hook.getClass().getName();
    return Stream.of("grpc", "kotlin", "kafka", "rabbitmq", "http", "agent.internal")
        .anyMatch(module -> name.startsWith("dev.throughline." + module + "."));
  }

  static boolean hasOurs(Object hooks) {
    return ((Collection<?>) hooks).stream().anyMatch(Peek::isOurs);
  }
}
