package dev.throughline.benchmarks;

import dev.throughline.TraceConfig;

/** What is being measured. Each runs in a JVM of its own, so no call site sees two of them. */
public enum Library {
  BARE,
  FLOOR,
  THROUGHLINE,
  BRAVE,
  OTEL;

  /** Sets the library up as for a hop: OpenTelemetry has no MDC mirror by default, the rest do. */
  Propagation create() {
    return create(this != OTEL);
  }

  Propagation create(boolean mdc) {
    return switch (this) {
      case BARE -> new Propagation();
      case FLOOR -> new FloorPropagation(mdc);
      case THROUGHLINE -> new ThroughlinePropagation(TraceConfig.builder().mdc(mdc).build());
      case BRAVE -> new BravePropagation(mdc);
      case OTEL -> new OtelPropagation(mdc);
    };
  }
}
