package dev.throughline.kafka;

import dev.throughline.Propagator;
import dev.throughline.TraceConfig;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.kafka.internal.camel.MessageCarrier;
import dev.throughline.kafka.internal.camel.RouteStep;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import org.apache.camel.CamelContext;
import org.apache.camel.Message;
import org.apache.camel.NamedNode;
import org.apache.camel.Processor;
import org.apache.camel.spi.InterceptStrategy;
import org.jspecify.annotations.Nullable;

/**
 * Runs each step of a Camel route in the context of the Kafka record that the exchange came from,
 * on whichever thread. Add it to the {@code CamelContext} before the routes start. Exchanges from
 * other sources are left as they are.
 */
public final class TraceInterceptStrategy implements InterceptStrategy {
  private final Propagator<Message> propagator;

  /** Camel builds a step's children before it, and older releases cannot list them. */
  private final Set<NamedNode> holders =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

  /** Uses the {@linkplain TraceConfig#defaults default settings}. */
  public TraceInterceptStrategy() {
    Adapters.inUse("kafka", "TraceInterceptStrategy");
    propagator = Propagator.of("kafka", MessageCarrier.INSTANCE);
  }

  /** Uses the given settings. */
  public TraceInterceptStrategy(TraceConfig config) {
    Adapters.inUse("kafka", "TraceInterceptStrategy");
    propagator = Propagator.of("kafka", MessageCarrier.INSTANCE, config);
  }

  @Override
  public Processor wrapProcessorInInterceptors(
      CamelContext camel, NamedNode definition, Processor target, @Nullable Processor next) {
    for (NamedNode above = definition.getParent(); above != null; above = above.getParent()) {
      holders.add(above);
    }
    return new RouteStep(definition, holders.contains(definition), target, propagator);
  }
}
