package dev.throughline.kafka.internal.loops;

import java.net.URL;
import java.security.CodeSource;
import java.util.List;
import java.util.stream.Stream;

/** Whose code a class is, as far as its name and its place on the class path tell. */
enum Author {
  THROUGHLINE,
  JDK,
  APPLICATION,
  /** Also what cannot be told from one, so that a doubt costs an id and never lends one. */
  LIBRARY;

  private static final Author[] ALL = values();
  private static final String OURS = "dev.throughline.kafka.";

  // A value of a type of ours would pin our class loader to the JDK's classes.
  private static final ClassValue<Integer> KNOWN =
      new ClassValue<>() {
        @Override
        @SuppressWarnings("EnumOrdinal")
        protected Integer computeValue(Class<?> type) {
          return find(type).ordinal();
        }
      };

  /** Takes the packages that {@code throughline.own-packages} lists. */
  @SuppressWarnings("EnumOrdinal")
  static Author of(Class<?> type, List<String> ownPackages) {
    Author author = ALL[KNOWN.get(type)];
    return author == LIBRARY
            && ownPackages.stream().anyMatch(own -> type.getName().startsWith(own + "."))
        ? APPLICATION
        : author;
  }

  private static Author find(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    if (loader == null || loader == ClassLoader.getPlatformClassLoader()) {
      return JDK;
    }
    String name = type.getName();
    String place = placeOf(type);
    if (name.startsWith(OURS) && place.equals(placeOf(Author.class))) {
      return THROUGHLINE;
    }
    if (Framework.of(name) != null) {
      return LIBRARY;
    }
    boolean inJar = Stream.of(".jar", ".jar/", ".jar!/").anyMatch(place::endsWith);
    return !inJar || type.getPackageName().isEmpty() || MainClass.isAkinTo(type)
        ? APPLICATION
        : LIBRARY;
  }

  /** The folder or jar that a class came from; empty for one that was generated. */
  static String placeOf(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    URL location = source == null ? null : source.getLocation();
    return location == null ? "" : location.toString();
  }
}
