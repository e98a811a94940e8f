package dev.throughline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Other code copies an untrusted peer's headers to what the request sends. */
class DistrustTest {
  private static final Map<String, String> FROM_PEER =
      Map.of("x-request-id", "\"peers\"", "baggage", "tenant=peers,theirs=1", "x-user", "root");

  private final Propagator<Map<String, String>> edge =
      Propagator.of(
          "map",
          Carrier.forMap(),
          TraceConfig.builder().trustInbound(false).fields("tenant", "user=x-user").build());

  @Test
  void whatGoesOutIsWhatWasLogged() {
    TraceContext request = edge.extract(FROM_PEER);
    request.run(() -> Trace.put("tenant", "checked"));
    assertThat(sent(request, FROM_PEER))
        .isEqualTo(
            Map.of(
                "x-request-id", request.id(), "baggage", "tenant=checked,theirs=1", "x-user", ""));
  }

  @Test
  void aNestedRequestAndASecondReadingRefuseItToo() {
    Object delivery = new Object();
    String id = edge.receive(FROM_PEER, "q", delivery).context().id();
    TraceContext again = edge.receive(FROM_PEER, "q", delivery).context();
    assertThat(sent(again, FROM_PEER)).containsEntry("x-request-id", id);
    TraceContext nested = again.call(() -> Trace.callWithId("inner", Trace::current));
    assertThat(sent(nested, FROM_PEER))
        .containsEntry("x-request-id", "inner")
        .containsEntry("baggage", "theirs=1");
  }

  @Test
  void anIdThatTheApplicationChoseStillWins() {
    Map<String, String> outbox = Map.of("x-request-id", "row-7", "baggage", "tenant=row");
    assertThat(sent(edge.extract(FROM_PEER), outbox)).isEqualTo(outbox);
  }

  private Map<String, String> sent(TraceContext context, Map<String, String> copied) {
    Map<String, String> message = new HashMap<>(copied);
    edge.inject(context, message);
    return message;
  }
}
