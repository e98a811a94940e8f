package dev.throughline.agent.internal.loading;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Chooses the copy of the core that holds the context for an application's classes. */
final class Cores {
  /** Ours, one beside each SLF4J. It lives and dies with that SLF4J's class. */
  private static final ClassValue<ClassLoader> BESIDE =
      new ClassValue<>() {
        @Override
        protected ClassLoader computeValue(Class<?> mdc) {
          return mdc == Cores.class
              ? JarsLoader.standAloneCore()
              : new JarsLoader(mdc.getClassLoader(), "context-core");
        }
      };

  private Cores() {}

  /**
   * Returns the loader of the application's own core, or else of ours.
   *
   * @throws IllegalStateException if its own is of another version, whose internals our adapters
   *     cannot use
   */
  static ClassLoader of(ClassLoader application) {
    Class<?> own = find("dev.throughline.Trace", application);
    if (own == null) {
      return BESIDE.get(
          Objects.requireNonNullElse(find("org.slf4j.MDC", application), Cores.class));
    }
    String theirs = own.getPackage().getImplementationVersion();
    String ours = Cores.class.getPackage().getImplementationVersion();
    // In a jar that the application has merged with its own, the version is the application's.
    boolean isOurJar =
        String.valueOf(own.getPackage().getImplementationTitle()).equals("context-core");
    if (find("dev.throughline.InheritedScopes", application) == null
        || (isOurJar && !Objects.equals(theirs, ours))) {
      throw new IllegalStateException(
          "the application has Throughline " + theirs + ", and the agent is " + ours);
    }
    return application;
  }

  private static @Nullable Class<?> find(String name, ClassLoader loader) {
    try {
      return Class.forName(name, false, loader);
    } catch (ClassNotFoundException absent) {
      return null;
    }
  }
}
