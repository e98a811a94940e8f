package dev.throughline.internal.versions;

import java.util.function.Supplier;
import org.slf4j.spi.LoggingEventBuilder;

/**
 * A class or method that we need of another library, and whether it is there.
 *
 * @param library the library's name, as its users know it
 * @param version its first version that has what is needed
 * @param isMet whether the library on the class path has it
 */
public record Requirement(String library, String version, boolean isMet) {
  /** Lines with key-values. The core and the transports do without them. */
  public static final Requirement FLUENT_LOGGING =
      probe("SLF4J", "2.0", () -> LoggingEventBuilder.class);

  /**
   * Finds out by linking, which unlike a version string or a look-up by name also holds in a shaded
   * jar.
   *
   * @param needed returns a class literal, or a reference to a method
   */
  public static Requirement probe(String library, String version, Supplier<?> needed) {
    try {
      var unused = needed.get();
      return new Requirement(library, version, true);
    } catch (LinkageError missing) {
      return new Requirement(library, version, false);
    }
  }

  /**
   * Refuses to go on without it.
   *
   * @param part what of ours cannot work, as the user knows it
   * @throws IllegalStateException naming the library and the version
   */
  public void check(String part) {
    if (!isMet) {
      throw new IllegalStateException(
          "Throughline's %s needs %s %s or later. Upgrade the %s on the class path."
              .formatted(part, library, version, library));
    }
  }
}
