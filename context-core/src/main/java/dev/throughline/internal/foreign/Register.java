package dev.throughline.internal.foreign;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One module's foreign names, grouped by the part that needs them. Declaring a name loads nothing,
 * so a register may list libraries that are absent.
 */
public final class Register {
  /** One line for each part at most. */
  static final Set<String> MISSES = new CopyOnWriteArraySet<>();

  private static volatile List<String> ofAgent = List.of();

  private final @Nullable ClassLoader loader;
  private final List<Part> parts = new CopyOnWriteArrayList<>();

  /** Names are looked up in the class loader of {@code owner}, a class of the module. */
  public Register(Class<?> owner) {
    loader = owner.getClassLoader();
  }

  /**
   * Declares a part.
   *
   * @param library the library's name, as its users know it
   * @param marker a public class that shows that the library is there
   * @param loss what the user loses if a name is missing, as a clause; where the part cannot fail
   *     closed, it says that ids can be wrong
   */
  public Part part(String library, String marker, String loss) {
    Part part = new Part(loader, library, marker, loss);
    parts.add(part);
    return part;
  }

  public List<Part> parts() {
    return List.copyOf(parts);
  }

  /** The names of all modules that have been missed so far, each with what it cost. */
  public static List<String> misses() {
    return Stream.concat(MISSES.stream(), ofAgent.stream()).toList();
  }

  /** The agent starts before us, so it keeps a list of its own, which goes on growing. */
  public static void includeAgents(List<String> misses) {
    ofAgent = misses;
  }
}
