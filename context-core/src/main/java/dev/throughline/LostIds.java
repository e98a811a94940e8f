package dev.throughline;

import dev.throughline.TraceConfig.OnMissingId;
import dev.throughline.internal.diagnostics.Places;
import dev.throughline.internal.diagnostics.Sender;
import dev.throughline.internal.text.LogText;
import dev.throughline.internal.wire.HeaderNames;
import java.util.Locale;
import java.util.Set;
import org.slf4j.LoggerFactory;

/** Names each place where an id had to be made up, once, on a line that has that id. */
final class LostIds {
  /** Their callers are often browsers and strangers, who are not expected to bring an id. */
  private static final Set<String> CALLS = Set.of("http", "grpc", "websocket");

  private LostIds() {}

  static void sent(TraceConfig config, String transport, Class<?> adapter, String id) {
    OnMissingId mode = config.onMissingId();
    if (mode == OnMissingId.QUIET) {
      return;
    }
    Sender sender = Sender.now(adapter, config.ownPackages(), mode == OnMissingId.FAIL);
    if (sender.equals(Sender.UNSEEN)) {
      return;
    }
    String method = sender.method;
    String place =
        "Sent outside any request: %s sent over %s on the thread %s"
            .formatted(method, transport, LogText.quote(sender.thread));
    String remedy =
        "If the work belongs to a request, wrap its pool or task with Trace.wrap. If it is a job"
            + " of its own, begin it with Trace.open()";
    boolean isNew = Places.SENDERS.add(transport + method, place);
    if (mode == OnMissingId.FAIL) {
      // An Error, because clients catch what their interceptors throw, and send all the same.
      throw new AssertionError(place + ". " + remedy + ". throughline.on-missing-id is fail.");
    }
    if (isNew) {
      tell(id, place, remedy);
    }
  }

  /** The operation is empty where the adapter has none. */
  static <C> void received(
      TraceConfig config,
      String transport,
      String operation,
      CarrierHeaders<C> headers,
      C message,
      String id) {
    if (config.onMissingId() == OnMissingId.QUIET || !config.trustInbound()) {
      return;
    }
    if (!CALLS.contains(transport)
        && !operation.isEmpty()
        && Places.SOURCES.isNew(transport + operation)) {
      String place =
          "Received without an id: a message from %s on %s"
              .formatted(LogText.quote(operation), transport);
      if (Places.SOURCES.add(transport + operation, place)) {
        tell(
            id,
            place,
            "Add Throughline to whatever sends there, or have it write the header "
                + config.header());
      }
    }
    if (Places.HEADERS.mayLook()) {
      for (String name : headers.namesIn(message)) {
        if (name != null && HeaderNames.looksLikeAnIds(name)) {
          otherHeader(config, transport, name.toLowerCase(Locale.ROOT), id);
        }
      }
    }
  }

  private static void otherHeader(TraceConfig config, String transport, String name, String id) {
    String place =
        "Unread id header: a message on %s has no %s, but has %s"
            .formatted(transport, config.header(), name);
    if (!name.equals(config.header())
        && !config.alsoRead().contains(name)
        && !config.fields().containsValue(name)
        && Places.HEADERS.add(transport + name, place)) {
      tell(id, place, "If that is the request's id, add " + name + " to throughline.also-read");
    }
  }

  private static void tell(String id, String place, String remedy) {
    TraceContext.ofId(id)
        .run(
            () ->
                LoggerFactory.getLogger("dev.throughline")
                    .warn(
                        "{}, so it got the new id {}. {}. This is logged once for each place.",
                        place,
                        id,
                        remedy));
  }
}
