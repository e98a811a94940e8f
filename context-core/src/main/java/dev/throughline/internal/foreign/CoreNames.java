package dev.throughline.internal.foreign;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** The core's foreign names. */
public final class CoreNames {
  public static final Register REGISTER = new Register(CoreNames.class);

  public static final Part LAUNCHER =
      REGISTER.part(
          "Java",
          "java.lang.Object",
          "code in your jars counts as yours only if throughline.only-packages lists it");
  public static final Name COMMAND =
      LAUNCHER.name(
          "sun.java.command", () -> requireNonNull(System.getProperty("sun.java.command")));

  private CoreNames() {}

  /** The class of this name as {@code viewer} sees it, or null. */
  public static @Nullable Class<?> seenBy(Class<?> viewer, String name) {
    try {
      return Class.forName(name, false, viewer.getClassLoader());
    } catch (ClassNotFoundException | LinkageError absent) {
      return null;
    }
  }
}
