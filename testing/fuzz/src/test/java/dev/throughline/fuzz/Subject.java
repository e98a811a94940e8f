package dev.throughline.fuzz;

import dev.throughline.Carrier;
import dev.throughline.Propagator;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.TraceContext;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** The propagator under test: it reads every format, and has fields in and outside baggage. */
final class Subject {
  /** The id that is made when a message has none. */
  static final String MADE = "made-for-want-of-an-id";

  static final Propagator<Map<String, String>> PROPAGATOR =
      Propagator.of(
          "fuzz",
          Carrier.forMap(),
          TraceConfig.builder()
              .alsoRead(
                  Stream.of(Format.values()).skip(1).map(f -> f.header).toArray(String[]::new))
              .fields("tenant", "city", "user=x-user")
              .generator(() -> MADE)
              .build());

  private Subject() {}

  static TraceContext read(String header, String value) {
    return PROPAGATOR.extract(Map.of(header, value));
  }

  /** Returns the message that goes out, given the baggage that others put on it and a field. */
  static Map<String, String> write(String baggage, String field, String value) {
    Map<String, String> message = new HashMap<>(Map.of("baggage", baggage));
    try (Scope scope = Trace.open("sender")) {
      Trace.put(field, value);
      PROPAGATOR.inject(message);
    }
    return message;
  }
}
