package dev.throughline.benchmarks;

import java.util.List;

/** What is being measured. Each runs in a JVM of its own, so no call site sees two of them. */
public enum Library {
  BARE,
  FLOOR,
  THROUGHLINE,
  BRAVE,
  OTEL;

  /** Sets the library up as for a hop: OpenTelemetry has no MDC mirror by default, the rest do. */
  Propagation create() {
    return withFields(0);
  }

  Propagation withFields(int count) {
    return create(this != OTEL, Field.first(count));
  }

  Propagation create(boolean mdc, List<Field> fields) {
    return switch (this) {
      case BARE -> new Propagation(List.of());
      case FLOOR -> new FloorPropagation(mdc, fields);
      case THROUGHLINE -> new ThroughlinePropagation(mdc, fields);
      case BRAVE -> new BravePropagation(mdc, fields);
      case OTEL -> new OtelPropagation(mdc, fields);
    };
  }
}
