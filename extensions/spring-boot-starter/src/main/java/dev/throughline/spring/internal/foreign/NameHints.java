package dev.throughline.spring.internal.foreign;

import dev.throughline.internal.foreign.Name;
import dev.throughline.internal.foreign.Part;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.stream.Stream;
import org.springframework.aot.hint.ExecutableMode;
import org.springframework.aot.hint.ReflectionHints;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.TypeReference;

/** Tells the build of a native image to keep the names that parts look up. */
public final class NameHints {
  private NameHints() {}

  public static void add(RuntimeHints hints, Part... parts) {
    for (Part part : parts) {
      if (part.isLibraryThere()) {
        hints.reflection().registerType(TypeReference.of(part.marker()));
        part.names().forEach(name -> add(hints.reflection(), name));
      }
    }
  }

  private static void add(ReflectionHints hints, Name name) {
    Object found;
    try {
      found = name.require();
    } catch (Name.Missing warned) {
      return;
    }
    if (found instanceof Class<?> type) {
      hints.registerType(type);
    } else if (found instanceof Method method) {
      hints.registerMethod(method, ExecutableMode.INVOKE);
    } else if (found instanceof Field field) {
      hints.registerField(field);
    } else if (found instanceof Field[] fields) {
      Stream.of(fields).forEach(hints::registerField);
    }
  }
}
