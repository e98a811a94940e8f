package dev.throughline.store.internal.foreign;

import dev.throughline.internal.foreign.Name;
import dev.throughline.internal.foreign.Part;
import dev.throughline.internal.foreign.Register;

/** This module's foreign names. */
final class StoreNames {
  static final Register REGISTER = new Register(StoreNames.class);

  static final Part HOOKS =
      REGISTER.part("Java", "java.lang.Object", "the log store can delay the JVM's exit");
  static final Name SHUTDOWN = HOOKS.type("java.lang.Shutdown");
  static final Name RUN_HOOKS = HOOKS.type("java.lang.ApplicationShutdownHooks").frame("runHooks");
  static final Name RUN_WORKER =
      HOOKS.type("java.util.concurrent.ThreadPoolExecutor").frame("runWorker");

  private StoreNames() {}
}
