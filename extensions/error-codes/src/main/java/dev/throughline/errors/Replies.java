package dev.throughline.errors;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** What an error reply keeps of the reply that it replaces, and which failures it leaves alone. */
final class Replies {
  private static final int MAX_CAUSES = 16;

  /**
   * Servlet containers answer their own exceptions: a bad query with 400, a large body with 413.
   */
  private static final List<String> CONTAINERS =
      List.of(
          "jakarta.servlet.UnavailableException",
          "org.apache.catalina.",
          "org.apache.coyote.",
          "org.apache.tomcat.util.http.",
          "org.eclipse.jetty.http.",
          "org.eclipse.jetty.io.",
          "io.undertow.");

  private Replies() {}

  static boolean outlivesBody(String header) {
    String name = header.toLowerCase(Locale.ROOT);
    return name.startsWith("content-security")
        || !(name.startsWith("content-") || Set.of("etag", "last-modified").contains(name));
  }

  /** Whether the container chooses the status, as it does unless the application gave a code. */
  static boolean isContainers(Throwable failure) {
    return CodedException.among(failure) == null
        && Stream.iterate(failure, cause -> cause != null, Throwable::getCause)
            .limit(MAX_CAUSES)
            .flatMap(cause -> typesOf(cause.getClass()))
            .anyMatch(type -> CONTAINERS.stream().anyMatch(type.getName()::startsWith));
  }

  private static Stream<Class<?>> typesOf(Class<?> type) {
    return Stream.<Class<?>>iterate(type, each -> each != null, Class::getSuperclass)
        .flatMap(each -> Stream.concat(Stream.of(each), Stream.of(each.getInterfaces())));
  }
}
