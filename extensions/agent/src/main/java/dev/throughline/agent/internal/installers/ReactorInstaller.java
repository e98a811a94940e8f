package dev.throughline.agent.internal.installers;

import dev.throughline.agent.internal.runtime.Subscriptions;
import dev.throughline.spring.internal.reactor.ScopedOperators;
import reactor.core.scheduler.Schedulers;

/** Sets the starter's hooks in Reactor, for good. A starter beside us finds them set. */
final class ReactorInstaller {
  private ReactorInstaller() {}

  static void operators() {
    ScopedOperators.install(Subscriptions::scheduled);
  }

  /** An application may use a scheduler and no operator. */
  static void schedulers() {
    Schedulers.onScheduleHook(ScopedOperators.NAME, Subscriptions::scheduled);
  }
}
