package dev.throughline;

import dev.throughline.internal.request.Fields;
import dev.throughline.internal.request.Reading;
import dev.throughline.internal.request.Reading.Source;
import dev.throughline.internal.request.Refusal;
import dev.throughline.internal.warnings.Warnings;
import dev.throughline.internal.wire.Exported;
import org.jspecify.annotations.Nullable;

/** Turns a request into a line for a column, and back. */
final class StoredRequests {
  private StoredRequests() {}

  static @Nullable String export(TraceContext context) {
    String id = context.id();
    return id == null
        ? null
        : new Exported(id, context.allFields())
            .toText(ProcessSettings.get().defaults().fields().keySet());
  }

  /** The text is the application's own, so it is believed whatever {@code trust-inbound} says. */
  static TraceContext resume(@Nullable String text) {
    TraceConfig config = ProcessSettings.forNewRequest();
    boolean isAbsent = text == null || text.isBlank();
    Exported saved =
        text == null
            ? null
            : Faults.apart(() -> Exported.parse(text, ProcessSettings.get().mdcKey()));
    if (saved != null) {
      return TraceContext.of(
          config, new Reading(saved.id(), Source.RECEIVED, saved.fields(), Refusal.NONE));
    }
    String id = Faults.apart(() -> Faults.newId(config.generator(), name -> null));
    Source source = isAbsent ? Source.MISSING : Source.REFUSED;
    TraceContext fresh =
        TraceContext.of(config, new Reading(id, source, Fields.NONE, Refusal.NONE));
    if (!isAbsent) {
      fresh.run(
          () ->
              Warnings.warn(
                  "Trace.resume was given damaged text, as from a column that is too short, so the"
                      + " work has a new id",
                  null));
    }
    return fresh;
  }
}
