package dev.throughline.internal.ownership;

import dev.throughline.internal.foreign.CoreNames;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.jspecify.annotations.Nullable;

/** The class that the process was started with, which hints at where the application's code is. */
final class MainClass {
  /** Domains that many makers share, so that the next part of the name tells them apart. */
  private static final Set<String> SHARED =
      Set.of("github", "gitlab", "apache", "eclipse", "co", "com", "org", "ac", "gov");

  private static final String BOOT_LAUNCHERS = "org.springframework.boot.loader.";
  private static final String NAME = behindLauncher(launched());

  private MainClass() {}

  /** Empty if it is not known. */
  static String name() {
    return CoreNames.LAUNCHER.works() ? NAME : "";
  }

  static @Nullable Class<?> asSeenBy(Class<?> viewer) {
    return CoreNames.seenBy(viewer, name());
  }

  static String maker() {
    return String.join(".", makerOf(name()));
  }

  static boolean hasMakerOf(Class<?> type) {
    return makerOf(type.getName()).equals(makerOf(name()));
  }

  /** Whether a package is only a domain, such as {@code de} or {@code io.github}. */
  static boolean isShared(String packageName) {
    String[] parts = packageName.split("\\.", -1);
    return parts.length == 1
        ? packageName.matches(".{0,2}|com|org|net|dev")
        : parts.length == 2 && SHARED.contains(parts[1]);
  }

  /** {@code com.acme} for {@code com.acme.shop.Main}, {@code uk.co.acme} for its British branch. */
  private static List<String> makerOf(String className) {
    List<String> parts = List.of(className.split("\\.", -1));
    int wanted = parts.size() > 1 && SHARED.contains(parts.get(1)) ? 3 : 2;
    return parts.subList(0, Math.min(wanted, parts.size() - 1));
  }

  /** The command is a class, a module and a class, or a jar, followed by the arguments. */
  private static String launched() {
    String command = System.getProperty(CoreNames.COMMAND.text(), "");
    String jar = System.getProperty("java.class.path", "");
    if (!jar.isEmpty() && (command + " ").startsWith(jar + " ")) {
      Attributes manifest = manifestOf(jar);
      return Objects.toString(
          manifest.getValue("Start-Class"), Objects.toString(manifest.getValue("Main-Class"), ""));
    }
    String first = command.split(" ", 2)[0];
    return first.substring(first.indexOf('/') + 1);
  }

  /** Spring Boot's launchers start the class that a setting or the manifest names. */
  private static String behindLauncher(String launched) {
    if (!launched.startsWith(BOOT_LAUNCHERS)) {
      return launched;
    }
    String chosen = System.getProperty("loader.main", System.getenv("LOADER_MAIN"));
    for (String place : System.getProperty("java.class.path", "").split(File.pathSeparator, -1)) {
      chosen = chosen != null ? chosen : manifestOf(place).getValue("Start-Class");
    }
    return chosen != null ? chosen : launched;
  }

  private static Attributes manifestOf(String place) {
    try {
      if (Files.isDirectory(Path.of(place))) {
        try (InputStream file = Files.newInputStream(Path.of(place, JarFile.MANIFEST_NAME))) {
          return new Manifest(file).getMainAttributes();
        }
      }
      try (JarFile jar = new JarFile(place)) {
        return Objects.requireNonNullElseGet(jar.getManifest(), Manifest::new).getMainAttributes();
      }
    } catch (IOException | RuntimeException unreadable) {
      return new Attributes();
    }
  }
}
