package dev.throughline.agent.internal.loading;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Has a throwaway core check the settings, so that a bad one stops the start and no request. */
public final class SettingsCheck {
  private static final String PREFIX = "throughline.";

  private SettingsCheck() {}

  /**
   * Checks all but those that name classes, which only the application can load.
   *
   * @throws IllegalArgumentException naming the key, and what is allowed
   */
  public static void run() throws ReflectiveOperationException {
    Map<String, String> given = new HashMap<>();
    for (Map.Entry<String, String> variable : System.getenv().entrySet()) {
      if (variable.getKey().startsWith("THROUGHLINE_")
          && !variable.getKey().startsWith("THROUGHLINE_AGENT_")) {
        String name = variable.getKey().substring(PREFIX.length()).replace('_', '-');
        given.put(PREFIX + name.toLowerCase(Locale.ROOT), variable.getValue());
      }
    }
    for (String name : System.getProperties().stringPropertyNames()) {
      String key = name.toLowerCase(Locale.ROOT);
      if (key.startsWith(PREFIX) && !key.startsWith("throughline.agent.")) {
        given.put(key, System.getProperty(name));
      }
    }
    given.remove("throughline.hop-listeners");
    if (given.getOrDefault("throughline.generator", "").contains(".")) {
      given.remove("throughline.generator");
    }
    if (!given.isEmpty()) {
      check(given);
    }
  }

  private static void check(Map<String, String> given) throws ReflectiveOperationException {
    Class<?> config = JarsLoader.standAloneCore().loadClass("dev.throughline.TraceConfig");
    // The real core warns of the others, in the application's log.
    given.keySet().retainAll((List<?>) config.getMethod("keys").invoke(null));
    Method builtIn = config.getDeclaredMethod("builtIn");
    builtIn.setAccessible(true);
    try {
      config.getMethod("with", Map.class).invoke(builtIn.invoke(null), given);
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof IllegalArgumentException bad) {
        throw bad;
      }
      throw e;
    }
  }
}
