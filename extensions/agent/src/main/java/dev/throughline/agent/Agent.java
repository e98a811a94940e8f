package dev.throughline.agent;

import java.lang.instrument.Instrumentation;
import org.jspecify.annotations.Nullable;

/** The agent's entry point. Applications do not call it. */
public final class Agent {
  private static final int BAD_SETTING = 2;
  private static boolean started;

  private Agent() {}

  /** Called by the JVM. A bad setting ends the process; no other failure does. */
  public static void premain(@Nullable String arguments, Instrumentation instrumentation) {
    if (started) {
      return;
    }
    started = true;
    try {
      RuntimeClasses.define(instrumentation);
      if (!Startup.run(arguments, instrumentation)) {
        System.exit(BAD_SETTING);
      }
    } catch (Exception | LinkageError e) {
      // Not through Console, which may be what is missing.
      System.err.println("Throughline agent: nothing is covered, because it cannot start: " + e);
    }
  }
}
