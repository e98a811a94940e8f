package dev.throughline.http.internal.clients;

import dev.throughline.Propagator;
import dev.throughline.TraceConfig;
import dev.throughline.TraceConfig.OnMissingId;
import dev.throughline.TraceContext;
import dev.throughline.internal.diagnostics.Sender;
import dev.throughline.internal.diagnostics.Traffic;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Counts one call, however often its headers are written. It is made on the caller's thread, so
 * that a missing id is laid at the caller's door, whichever thread writes them.
 */
public final class CountedOnce<C> {
  private final Propagator<C> propagator;
  private final TraceContext context;
  private final Sender sender;
  private final AtomicBoolean counted = new AtomicBoolean();

  public CountedOnce(Propagator<C> propagator, TraceContext context) {
    this.propagator = propagator;
    this.context = context;
    TraceConfig config = propagator.config();
    OnMissingId mode = config.onMissingId();
    sender =
        context.id() != null || mode == OnMissingId.QUIET
            ? Sender.UNSEEN
            : Sender.now(CountedOnce.class, config.ownPackages(), mode == OnMissingId.FAIL);
  }

  public boolean isCounted() {
    return counted.get();
  }

  public void inject(C headers) {
    if (counted.getAndSet(true)) {
      Traffic.runUncounted(() -> propagator.inject(context, headers));
    } else if (context.id() != null) {
      propagator.inject(context, headers);
    } else {
      sender.sends(() -> propagator.inject(context, headers));
    }
  }
}
