package dev.throughline.kafka.internal.loops;

import dev.throughline.kafka.internal.foreign.KafkaNames;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.apache.kafka.clients.consumer.ConsumerRecords;

/** The class that the process was started with, which shows where the application's code is. */
final class MainClass {
  /** Domains that many makers share, so that the next part of the name tells them apart. */
  private static final Set<String> SHARED =
      Set.of("github", "gitlab", "apache", "eclipse", "co", "com", "org", "ac", "gov");

  private static final String NAME = nameIn(System.getProperty(KafkaNames.COMMAND.text(), ""));

  private MainClass() {}

  /** Whether a class has the same maker's package, or is in the same jar of own code. */
  static boolean isAkinTo(Class<?> type) {
    return KafkaNames.LAUNCHER.works()
        && (makerOf(type.getName()).equals(makerOf(NAME)) || sharesOwnJar(type));
  }

  private static boolean sharesOwnJar(Class<?> type) {
    String place = Author.placeOf(type);
    Class<?> main = KafkaNames.seenBy(type, NAME);
    // A jar that holds Kafka too may hold any library.
    return main != null
        && !place.equals(Author.placeOf(ConsumerRecords.class))
        && place.equals(Author.placeOf(main));
  }

  /** {@code com.acme} for {@code com.acme.shop.Main}, {@code uk.co.acme} for its British branch. */
  private static List<String> makerOf(String className) {
    List<String> parts = List.of(className.split("\\.", -1));
    int wanted = parts.size() > 1 && SHARED.contains(parts.get(1)) ? 3 : 2;
    return parts.subList(0, Math.min(wanted, parts.size() - 1));
  }

  /** The command is a class, a module and a class, or a jar, followed by the arguments. */
  private static String nameIn(String command) {
    String jar = System.getProperty("java.class.path", "");
    if (!jar.isEmpty() && (command + " ").startsWith(jar + " ")) {
      return nameInManifest(jar);
    }
    String first = command.split(" ", 2)[0];
    return first.substring(first.indexOf('/') + 1);
  }

  private static String nameInManifest(String path) {
    try (JarFile jar = new JarFile(path)) {
      Attributes main =
          Objects.requireNonNullElseGet(jar.getManifest(), Manifest::new).getMainAttributes();
      // In a Spring Boot jar, the main class is Boot's launcher.
      return Objects.toString(
          main.getValue("Start-Class"), Objects.toString(main.getValue("Main-Class"), ""));
    } catch (IOException unreadable) {
      return "";
    }
  }
}
