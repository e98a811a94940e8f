package dev.throughline.kafka.internal.camel;

import dev.throughline.Hop;
import dev.throughline.Propagator;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.TraceKey;
import org.apache.camel.AsyncCallback;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.NamedNode;
import org.apache.camel.Processor;
import org.apache.camel.support.SynchronizationAdapter;
import org.apache.camel.support.processor.DelegateAsyncProcessor;
import org.jspecify.annotations.Nullable;

/** One step of a route, run in its exchange's context. */
public final class RouteStep extends DelegateAsyncProcessor {
  /** What an exchange keeps between steps, and passes on to its copies. */
  private record Kept(@Nullable Origin origin, TraceContext context) {}

  private static final String PROPERTY = "ThroughlineContext";
  private static final TraceKey<Boolean> IS_AN_EXCHANGES = TraceKey.named("camel-exchange");

  private final Propagator<Message> propagator;

  /** A step that holds others, as a split does, lends its thread to other exchanges. */
  private final boolean holdsSteps;

  /** An aggregate may have the headers of one of its records, but is not that request. */
  private final boolean followsAggregation;

  public RouteStep(
      NamedNode definition, boolean holdsSteps, Processor target, Propagator<Message> propagator) {
    super(target);
    this.propagator = propagator;
    this.holdsSteps = holdsSteps;
    NamedNode parent = definition.getParent();
    followsAggregation = parent != null && "aggregate".equals(parent.getShortName());
  }

  @Override
  public boolean process(Exchange exchange, AsyncCallback callback) {
    TraceContext context = contextOf(exchange);
    if (context == null || holdsSteps) {
      return processor.process(exchange, callback);
    }
    try (Scope scope = context.open()) {
      if (context.id() != null) {
        Trace.put(IS_AN_EXCHANGES, true);
      }
      // From the callback, Camel goes on with whatever work is waiting on this thread.
      return processor.process(
          exchange, sync -> TraceContext.empty().run(() -> callback.done(sync)));
    }
  }

  /** Null for an exchange that is none of our business. */
  private @Nullable TraceContext contextOf(Exchange exchange) {
    // A part of a batch has its record's exchange for a body.
    Message message =
        exchange.getMessage().getBody() instanceof Exchange part
            ? part.getMessage()
            : exchange.getMessage();
    Origin origin = Origin.of(message);
    Kept kept = exchange.getProperty(PROPERTY) instanceof Kept known ? known : null;
    if (origin == null && kept == null) {
      return Trace.get(IS_AN_EXCHANGES) == null ? null : TraceContext.empty();
    }
    if (followsAggregation) {
      return keep(exchange, origin, TraceContext.empty());
    }
    if (origin != null && (kept == null || !origin.equals(kept.origin()))) {
      return keep(exchange, origin, receive(exchange, message, origin));
    }
    return kept == null ? null : kept.context();
  }

  private static TraceContext keep(
      Exchange exchange, @Nullable Origin origin, TraceContext context) {
    exchange.setProperty(PROPERTY, new Kept(origin, context));
    return context;
  }

  private TraceContext receive(Exchange exchange, Message message, Origin origin) {
    Hop hop = propagator.receive(message, origin.topic());
    if (hop.isHeard()) {
      hop.detail("partition", origin.partition());
      hop.detail("offset", origin.offset());
      hop.start();
      exchange.getExchangeExtension().addOnCompletion(new HopEnd(hop));
    }
    return hop.context();
  }

  private static final class HopEnd extends SynchronizationAdapter {
    private final Hop hop;

    HopEnd(Hop hop) {
      this.hop = hop;
    }

    @Override
    public void onDone(Exchange exchange) {
      Throwable failure = exchange.getException();
      if (failure == null) { // An error handler moves it here.
        failure = exchange.getProperty(Exchange.EXCEPTION_CAUGHT, Throwable.class);
      }
      hop.end(failure == null ? Hop.Outcome.OK : Hop.Outcome.FAILED, null, failure);
    }
  }
}
