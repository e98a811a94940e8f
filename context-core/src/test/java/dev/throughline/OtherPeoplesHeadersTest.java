package dev.throughline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class OtherPeoplesHeadersTest extends CoreTest {
  private final TraceConfig both = TraceConfig.builder().alsoWrite("x-legacy").build();
  private final Propagator<Map<String, String>> propagator =
      Propagator.of("map", Carrier.forMap(), both);

  private Map<String, String> sent(Map<String, String> given) {
    Map<String, String> message = new HashMap<>(given);
    propagator.inject(message);
    return message;
  }

  private static Map<String, String> underBoth(String id) {
    return Map.of("x-request-id", id, "x-legacy", id);
  }

  @Test
  void everyNameIsSentAndEchoedWithOneValue() {
    try (Scope scope = Trace.open("A")) {
      assertThat(sent(Map.of())).isEqualTo(underBoth("A"));
      assertThat(sent(Map.of("x-legacy", "<b>"))).isEqualTo(underBoth("A"));
      assertThat(sent(Map.of("x-legacy", "relayed"))).isEqualTo(underBoth("relayed"));
      assertThat(sent(Map.of("x-request-id", "B", "x-legacy", "C"))).isEqualTo(underBoth("B"));
      Map<String, String> response = new HashMap<>();
      propagator.echo(Trace.current(), response);
      assertThat(response).isEqualTo(underBoth("A"));
    }
    Map<String, String> outside = sent(Map.of());
    assertThat(outside).isEqualTo(underBoth(outside.get("x-request-id")));
  }

  @Test
  void aRefusedIdLeavesUnderNoName() {
    Map<String, String> inbound = Map.of("x-request-id", "forged", "x-legacy", "forged-too");
    TraceContext edge =
        Propagator.of("map", Carrier.forMap(), both.toBuilder().trustInbound(false).build())
            .extract(inbound);

    assertThat(edge.call(() -> sent(inbound))).isEqualTo(underBoth(edge.id()));
  }

  @Test
  void aNameThatHasAnotherUseIsRefused() {
    for (String name : List.of("traceparent", "x-hop-id", "x-user-id")) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> TraceConfig.builder().fields("u=x-user-id").alsoWrite(name).build())
          .withMessageContaining(name);
    }
  }

  @Test
  void aDestinationIsExcludedByItsWholeName() {
    TraceConfig config = TraceConfig.from(Map.of("throughline.exclude", "Partner.*, *.example"));

    assertThat(List.of("partner.orders", "PARTNER.", "api.Example")).allMatch(config::excludes);
    assertThat(List.of("partners", "our.partner.x", "api.example.net", ""))
        .noneMatch(config::excludes);
  }
}
