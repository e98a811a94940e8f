package dev.throughline.agent;

import dev.throughline.agent.internal.hooks.JdkHooks;
import dev.throughline.agent.internal.hooks.KnownClasses;
import dev.throughline.agent.internal.hooks.LibraryHooks;
import dev.throughline.agent.internal.hooks.SharedWorkHooks;
import dev.throughline.agent.internal.hooks.TransportHooks;
import dev.throughline.agent.internal.loading.Installers;
import dev.throughline.agent.internal.loading.SettingsCheck;
import dev.throughline.agent.internal.rewriting.Hook;
import dev.throughline.agent.internal.rewriting.Transformer;
import dev.throughline.agent.internal.runtime.Console;
import dev.throughline.agent.internal.runtime.Tasks;
import dev.throughline.agent.internal.runtime.Transports;
import dev.throughline.agent.internal.settings.Options;
import dev.throughline.agent.internal.settings.Part;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the settings, checks each hook against this JDK, and starts rewriting. */
final class Startup {
  private Startup() {}

  /** Returns false, with nothing changed, after it has printed which setting is bad. */
  static boolean run(@Nullable String arguments, Instrumentation instrumentation)
      throws ReflectiveOperationException {
    Options options;
    try {
      options = Options.read(arguments, System.getProperties(), System.getenv());
      SettingsCheck.run();
    } catch (IllegalArgumentException bad) {
      Console.say(String.valueOf(bad.getMessage()));
      return false;
    }

    List<Hook> hooks = new ArrayList<>();
    for (Part part : Part.values()) {
      if (!options.disabled().contains(part)) {
        List<Hook> fitting = part == Part.THREADS ? forThreads() : fitting(TransportHooks.of(part));
        hooks.addAll(fitting);
        if (options.report()) {
          fitting.forEach(hook -> Console.say(part + " covers " + hook.covers()));
        }
      } else if (options.report()) {
        Console.say(part + " is not covered: it is disabled");
      }
    }
    if (options.report()) {
      Console.say("not covered: new platform threads, and libraries that are not named above");
    }

    if (!options.disabled().contains(Part.THREADS) && !hasOnlyPackages()) {
      Console.say(
          "an untested library can get a wrong id, unless you set throughline.only-packages to"
              + " your application's packages");
    }

    Transports.use(new Installers());
    new Transformer(hooks).start(instrumentation);
    Tasks.start();
    return true;
  }

  private static boolean hasOnlyPackages() {
    String variable = System.getenv().getOrDefault("THROUGHLINE_ONLY_PACKAGES", "");
    return !System.getProperty("throughline.only-packages", variable).isBlank();
  }

  /** If workers could not be told from tasks, they would keep the id of whoever started them. */
  private static List<Hook> forThreads() {
    List<Hook> workers = List.of(JdkHooks.workers());
    if (fitting(workers).isEmpty()) {
      Console.say("no hand-off between threads is covered, because workers would keep an id");
      return List.of();
    }
    List<Hook> hooks = new ArrayList<>(workers);
    hooks.addAll(fitting(JdkHooks.handOffs()));
    hooks.addAll(LibraryHooks.all());
    hooks.addAll(SharedWorkHooks.all());
    hooks.addAll(fitting(KnownClasses.all()));
    return hooks;
  }

  private static List<Hook> fitting(List<Hook> hooks) {
    List<Hook> fitting = new ArrayList<>();
    for (Hook hook : hooks) {
      if (Transformer.fitsThisJdk(hook)) {
        fitting.add(hook);
      }
    }
    return fitting;
  }
}
