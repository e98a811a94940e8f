package dev.throughline.agent.internal.rewriting;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The changes that together cover one thing. The hooks are also the agent's register of other
 * libraries' names, since the agent starts before the core and its registers are loaded.
 *
 * @param covers that thing, as a user would name it
 * @param sites the changes
 * @param marker a public class of the library, whose loading sets off the check of the other
 *     classes; empty for a hook that {@link Transformer#fitsThisJdk} checks at the start
 * @param loss what the user loses if the hook does not fit, as a clause; where it cannot fail
 *     closed, it says that ids can be wrong
 * @param named classes that are not changed, but that the runtime knows by their names
 */
public record Hook(
    String covers, List<Site> sites, String marker, String loss, List<String> named) {
  /** A hook into the JDK's base module. */
  public Hook(String covers, List<Site> sites) {
    this(covers, sites, "", "", List.of());
  }

  /** A hook into the JDK's base module. */
  public Hook(String covers, Site... sites) {
    this(covers, List.of(sites));
  }

  /** Names the library's marker, and what is lost. */
  public Hook in(String libraryMarker, String lost) {
    return new Hook(covers, sites, libraryMarker, lost, named);
  }

  /** Adds classes that the runtime knows by their names. */
  public Hook naming(String... classes) {
    List<String> all = new ArrayList<>(named);
    all.addAll(List.of(classes));
    return new Hook(covers, sites, marker, loss, all);
  }

  /** Every class that must be there. */
  Set<String> classes() {
    Set<String> classes = new LinkedHashSet<>(named);
    for (Site site : sites) {
      if (!site.isPattern()) {
        classes.add(site.owner());
      }
    }
    return classes;
  }

  /** The classes that the marker's loader lacks. It loads none of them. */
  List<String> missingFrom(ClassLoader loader) {
    List<String> missing = new ArrayList<>();
    for (String type : classes()) {
      if (!has(loader, type)) {
        missing.add(type);
      }
    }
    // A loader that does not even show the marker's file tells us nothing.
    return missing.isEmpty() || has(loader, marker) ? missing : List.of();
  }

  private static boolean has(ClassLoader loader, String type) {
    return loader.getResource(type.replace('.', '/').concat(".class")) != null;
  }
}
