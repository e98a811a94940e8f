package dev.throughline.kafka;

import dev.throughline.Propagator;
import dev.throughline.TraceConfig;
import dev.throughline.internal.versions.Requirement;
import java.util.Map;
import org.apache.kafka.common.header.Headers;

/**
 * Where every entry point gets its propagator. It is apart from {@link HeadersCarrier}, which
 * cannot even be loaded beside a client that has no headers.
 */
final class Propagators {
  private static final String TRANSPORT = "kafka";
  private static final Requirement HEADERS =
      Requirement.probe("kafka-clients", "0.11", () -> Headers.class);

  private Propagators() {}

  static Propagator<Headers> withDefaults() {
    return Propagator.of(TRANSPORT, carrier());
  }

  static Propagator<Headers> with(TraceConfig config) {
    return Propagator.of(TRANSPORT, carrier(), config);
  }

  /** As {@link #withDefaults}, made once, for what is called with each record. */
  static Propagator<Headers> shared() {
    requireHeaders();
    return Shared.PROPAGATOR;
  }

  /** A propagator with the settings in a client's properties, on top of {@code base}'s. */
  static Propagator<Headers> configure(Propagator<Headers> base, Map<String, ?> properties) {
    TraceConfig config = base.config().with(properties);
    return config == base.config() ? base : with(config);
  }

  private static HeadersCarrier carrier() {
    requireHeaders();
    return HeadersCarrier.INSTANCE;
  }

  private static void requireHeaders() {
    HEADERS.check("kafka-propagation");
  }

  private static final class Shared {
    static final Propagator<Headers> PROPAGATOR = withDefaults();
  }
}
