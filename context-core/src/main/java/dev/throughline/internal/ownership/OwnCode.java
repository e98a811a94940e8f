package dev.throughline.internal.ownership;

import dev.throughline.internal.warnings.Warnings;
import java.net.URL;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.stream.Stream;

/**
 * Decides whose code a class is. With {@code throughline.only-packages} its package alone decides.
 * Without, the packages that a framework names are the application's, and the rest is a guess from
 * the main class and from where the class lies.
 */
public final class OwnCode {
  /** Whose a class is, and why. */
  public enum Verdict {
    JDK,
    /** A setting lists its package, or it has none, or it has the main class's maker. */
    OWN_BY_NAME,
    /** It is in a folder or in the main class's jar, and so may not be once it is packaged. */
    OWN_BY_PLACE,
    /** Also what cannot be told from one, so that a doubt costs an id and never lends one. */
    LIBRARY;

    public boolean isOwn() {
      return this == OWN_BY_NAME || this == OWN_BY_PLACE;
    }
  }

  private static final Verdict[] VERDICTS = Verdict.values();
  private static final int MAX_PACKAGES_TOLD = 32;

  /** The guess never takes these makers' code for the application's, wherever it lies. */
  private static final List<String> WELL_KNOWN =
      List.of(
          "akka",
          "brave",
          "datadog",
          "io.confluent.parallelconsumer",
          "io.helidon",
          "io.micronaut",
          "io.opentelemetry",
          "io.quarkus",
          "io.reactivex",
          "io.smallrye",
          "io.vertx",
          "kotlin",
          "kotlinx",
          "org.apache",
          "org.springframework",
          "reactor",
          "scala");

  private static final Set<String> TOLD = new CopyOnWriteArraySet<>();
  private static volatile List<String> onlyPackages = List.of();
  private static volatile List<String> applications = List.of();

  // A value of a type of ours would pin our class loader to the JDK's classes.
  private final ClassValue<Integer> guesses;

  /** A jar that holds {@code library} too is a merged one, and may hold any other. */
  public OwnCode(Class<?> library) {
    guesses =
        new ClassValue<>() {
          @Override
          @SuppressWarnings("EnumOrdinal")
          protected Integer computeValue(Class<?> type) {
            return guess(type, library).ordinal();
          }
        };
  }

  /** Takes the process's {@code throughline.only-packages}. */
  public static void useOnly(List<String> packages) {
    onlyPackages = packages;
  }

  /** Whether {@code throughline.only-packages} is not set. */
  public static boolean isGuessed() {
    return onlyPackages.isEmpty();
  }

  /**
   * Takes the packages of the applications that a framework is running. They add to the guess, and
   * never to {@code throughline.only-packages}. One that many makers share is left out.
   */
  public static void useApplications(List<String> packages) {
    applications = packages.stream().filter(name -> !MainClass.isShared(name)).distinct().toList();
  }

  /** Takes the packages that {@code throughline.own-packages} lists. */
  public Verdict of(Class<?> type, List<String> ownPackages) {
    ClassLoader loader = type.getClassLoader();
    if (loader == null || loader == ClassLoader.getPlatformClassLoader()) {
      return Verdict.JDK;
    }
    List<String> only = onlyPackages;
    if (type.getPackageName().isEmpty() || isIn(type, only) || isIn(type, ownPackages)) {
      return Verdict.OWN_BY_NAME;
    }
    if (!only.isEmpty()) {
      return Verdict.LIBRARY;
    }
    return isIn(type, applications) && !isIn(type, WELL_KNOWN)
        ? Verdict.OWN_BY_NAME
        : VERDICTS[guesses.get(type)];
  }

  private static Verdict guess(Class<?> type, Class<?> library) {
    if (isIn(type, WELL_KNOWN)) {
      return Verdict.LIBRARY;
    }
    if (MainClass.hasMakerOf(type)) {
      return Verdict.OWN_BY_NAME;
    }
    String place = placeOf(type);
    if (place.isEmpty() || place.startsWith("jrt:")) {
      return Verdict.LIBRARY;
    }
    Class<?> main = isJar(place) ? MainClass.asSeenBy(type) : type;
    boolean isMerged = isJar(place) && place.equals(placeOf(library));
    return main != null && place.equals(placeOf(main)) && !isMerged
        ? Verdict.OWN_BY_PLACE
        : Verdict.LIBRARY;
  }

  /** Says, once for each package, how to keep the ids that a class has by its place alone. */
  public static void tellOfPlace(Class<?> type) {
    if (TOLD.size() >= MAX_PACKAGES_TOLD || !TOLD.add(type.getPackageName())) {
      return;
    }
    Set<String> line = new LinkedHashSet<>(TOLD);
    // A main class in another jar is a test runner's or a container's.
    Class<?> main = MainClass.asSeenBy(type);
    if (main != null && (!isJar(placeOf(main)) || placeOf(main).equals(placeOf(type)))) {
      line.add(main.getPackageName());
    }
    line.remove("");
    Warnings.ownByPlace(type.getName(), String.join(",", line));
  }

  /** Says in a few lines which classes count as the application's. */
  public static List<String> describe(List<String> ownPackages) {
    List<String> lines = new ArrayList<>();
    if (onlyPackages.isEmpty()) {
      lines.add("guessed, because throughline.only-packages is not set");
      lines.add(
          "the main class %s, and all under %s".formatted(MainClass.name(), MainClass.maker()));
      lines.add("classes in folders and in the main class's jar; so far: " + TOLD);
      applications.forEach(name -> lines.add("the application's package " + name));
    }
    Stream.concat(onlyPackages.stream(), ownPackages.stream())
        .forEach(name -> lines.add("the package " + name));
    return lines;
  }

  private static boolean isIn(Class<?> type, List<String> packages) {
    String name = type.getName();
    for (int i = 0; i < packages.size(); i++) {
      String own = packages.get(i);
      if (name.startsWith(own) && name.startsWith(".", own.length())) {
        return true;
      }
    }
    return false;
  }

  private static boolean isJar(String place) {
    return Stream.of(".jar", ".jar/", ".jar!/").anyMatch(place::endsWith);
  }

  /** The folder or jar that a class came from; empty for one that was generated. */
  public static String placeOf(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    URL location = source == null ? null : source.getLocation();
    return location == null ? "" : location.toString();
  }
}
