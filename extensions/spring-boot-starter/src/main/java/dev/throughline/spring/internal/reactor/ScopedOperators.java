package dev.throughline.spring.internal.reactor;

import dev.throughline.spring.internal.foreign.ReactorNames;
import java.lang.invoke.MethodHandles;
import java.util.function.Function;
import org.reactivestreams.Publisher;
import reactor.core.Fuseable;
import reactor.core.publisher.ConnectableFlux;
import reactor.core.publisher.GroupedFlux;
import reactor.core.publisher.Hooks;
import reactor.core.scheduler.Schedulers;

/**
 * Our process-wide hooks in Reactor. Each application has a share in them, and so has the agent,
 * which embeds this code: nothing that it reaches may need Spring or Micrometer.
 */
public final class ScopedOperators {
  /** The key of each hook. Hooks under other keys stay as they are. */
  public static final String NAME = "dev.throughline";

  private static int shares;

  private ScopedOperators() {}

  /** Takes a share. The first one sets the hooks, and says how a scheduler's tasks are wrapped. */
  public static void install(Function<Runnable, Runnable> scheduled) {
    try {
      // The agent takes its share as this class initializes, which must not wait for our lock.
      MethodHandles.lookup().ensureInitialized(Hooks.class);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
    ReactorNames.REACTOR.works(); // For its warning: what is left still prevents wrong ids.
    share(scheduled);
  }

  private static synchronized void share(Function<Runnable, Runnable> scheduled) {
    if (shares++ == 0) {
      ScopedPublishers.setActive(true);
      OperatorInputs inputs = new OperatorInputs();
      Hooks.onEachOperator(NAME, publisher -> assembled(publisher, inputs));
      Hooks.onLastOperator(NAME, ScopedPublishers::of);
      Schedulers.onScheduleHook(NAME, scheduled);
    }
  }

  /** Gives a share back. The hooks go with the last one. */
  static synchronized void remove() {
    if (--shares == 0) {
      Hooks.resetOnEachOperator(NAME);
      Hooks.resetOnLastOperator(NAME);
      Schedulers.resetOnScheduleHook(NAME);
      ScopedPublishers.setActive(false);
    }
  }

  /**
   * An operator gets scoped inputs, and keeps its class, by which Reactor merges it with the next.
   * A source or a cache is scoped itself, for operators such as {@code concatMap} that meet it only
   * while they run.
   */
  private static Publisher<Object> assembled(Publisher<Object> publisher, OperatorInputs inputs) {
    boolean isOperator = inputs.scope(publisher);
    boolean typeMatters =
        publisher instanceof Fuseable
            || publisher instanceof ConnectableFlux
            || publisher instanceof GroupedFlux;
    boolean isCache = publisher.getClass().getName().startsWith(ReactorNames.CACHES.text());
    return typeMatters || (isOperator && !isCache) ? publisher : ScopedPublishers.of(publisher);
  }
}
