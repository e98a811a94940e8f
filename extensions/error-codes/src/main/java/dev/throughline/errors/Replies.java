package dev.throughline.errors;

import dev.throughline.errors.internal.foreign.ContainerNames;
import dev.throughline.internal.foreign.Part;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** What an error reply keeps of the reply that it replaces, and which failures it leaves alone. */
final class Replies {
  private static final int MAX_CAUSES = 16;

  private Replies() {}

  static boolean outlivesBody(String header) {
    String name = header.toLowerCase(Locale.ROOT);
    return name.startsWith("content-security")
        || !(name.startsWith("content-") || Set.of("etag", "last-modified").contains(name));
  }

  /**
   * Whether the container chooses the status, as it does for its own exceptions: 400 for a bad
   * query, 413 for a large body. If those cannot be told apart, it gets all that have no code.
   */
  static boolean isContainers(Throwable failure) {
    return CodedException.among(failure) == null
        && (!ContainerNames.REGISTER.parts().stream().allMatch(Part::works)
            || Stream.iterate(failure, cause -> cause != null, Throwable::getCause)
                .limit(MAX_CAUSES)
                .flatMap(cause -> typesOf(cause.getClass()))
                .map(Class::getName)
                .anyMatch(Replies::isContainersType));
  }

  private static boolean isContainersType(String name) {
    return name.equals("jakarta.servlet.UnavailableException")
        || ContainerNames.PACKAGES.stream().anyMatch(name::startsWith);
  }

  private static Stream<Class<?>> typesOf(Class<?> type) {
    return Stream.<Class<?>>iterate(type, each -> each != null, Class::getSuperclass)
        .flatMap(each -> Stream.concat(Stream.of(each), Stream.of(each.getInterfaces())));
  }
}
