package dev.throughline.kafka;

import dev.throughline.Propagator;
import dev.throughline.TraceConfig;
import dev.throughline.internal.versions.Requirement;
import java.util.Map;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/**
 * Where every entry point gets its propagator. It is apart from {@link HeadersCarrier}, which
 * cannot even be loaded beside a client that has no headers.
 */
final class Propagators {
  static final String TRANSPORT = "kafka";
  private static final Requirement HEADERS =
      Requirement.probe("kafka-clients", "0.11", () -> Headers.class);

  private static volatile @Nullable Propagator<Headers> shared;

  private Propagators() {}

  static Propagator<Headers> withDefaults() {
    shared = Propagator.of(TRANSPORT, carrier());
    return shared;
  }

  static Propagator<Headers> with(TraceConfig config) {
    return Propagator.of(TRANSPORT, carrier(), config);
  }

  /** As {@link #withDefaults}, made once, for what is called with each record. */
  static Propagator<Headers> shared() {
    return shared != null ? shared : withDefaults();
  }

  /** A propagator with the settings in a client's properties, on top of {@code base}'s. */
  static Propagator<Headers> configure(Propagator<Headers> base, Map<String, ?> properties) {
    TraceConfig config = base.config().with(properties);
    return config == base.config() ? base : with(config);
  }

  private static HeadersCarrier carrier() {
    HEADERS.check("kafka-propagation");
    return HeadersCarrier.INSTANCE;
  }
}
