package dev.throughline.neighbours;

import dev.throughline.Trace;
import dev.throughline.TraceContext;
import io.opentelemetry.context.Context;
import java.util.List;
import java.util.Map;

/** What a handler saw: our context, OpenTelemetry's, and each header's values. */
record Arrival(TraceContext ours, Context theirs, Map<String, List<String>> headers) {
  static Arrival here(Map<String, List<String>> headers) {
    return new Arrival(Trace.current(), Context.current(), headers);
  }
}
