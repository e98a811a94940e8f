package dev.throughline.spring.internal.reactor;

import dev.throughline.Trace;
import dev.throughline.TraceContext;
import reactor.util.context.ContextView;

/** Where our context is kept in Reactor's. */
public final class ReactorContexts {
  /** Our context's key in Reactor's. */
  public static final String KEY = "dev.throughline";

  private ReactorContexts() {}

  /**
   * The context of a subscriber that is subscribing now: the one that it names, or the thread's.
   */
  public static TraceContext contextOf(ContextView reactor) {
    return reactor.<Object>getOrDefault(KEY, null) instanceof TraceContext named
        ? named
        : Trace.current();
  }
}
