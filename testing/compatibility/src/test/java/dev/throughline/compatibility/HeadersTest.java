package dev.throughline.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Carrier;
import dev.throughline.Propagator;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.TraceContext;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeadersTest {
  private static final String TRACE = "4bf92f3577b34da6a3ce929d0e0e4736";

  private static Propagator<Map<String, String>> propagator(TraceConfig.Builder config) {
    return Propagator.of("map", Carrier.forMap(), config.build());
  }

  @ParameterizedTest
  @CsvSource({
    "x-request-id, " + TRACE,
    "x-correlation-id, " + TRACE,
    "traceparent, 00-" + TRACE + "-00f067aa0ba902b7-01"
  })
  void theseAreReadByDefault(String name, String value) {
    assertThat(propagator(TraceConfig.builder()).extract(Map.of(name, value)).id())
        .isEqualTo(TRACE);
  }

  @ParameterizedTest
  @CsvSource({
    "b3, " + TRACE + "-00f067aa0ba902b7-1",
    "x-amzn-trace-id, Root=" + TRACE + ";Sampled=1",
    "x-cloud-trace-context, " + TRACE + "/1;o=1"
  })
  void theseFormatsAreKnownByName(String name, String value) {
    assertThat(propagator(TraceConfig.builder().alsoRead(name)).extract(Map.of(name, value)).id())
        .isEqualTo(TRACE);
  }

  @Test
  void theIdAndFieldsTravelInTheseHeaders() {
    var propagator = propagator(TraceConfig.builder().fields("city", "userId=x-user-id"));
    Map<String, String> wire =
        Map.of("x-request-id", "A", "baggage", "city=K%C3%B6ln", "x-user-id", "u1");
    Map<String, String> sent = new HashMap<>();
    try (Scope scope = Trace.open("A")) {
      Trace.put("city", "Köln");
      Trace.put("userId", "u1");
      propagator.inject(sent);
    }
    assertThat(sent).containsAllEntriesOf(wire);
    assertThat(propagator.extract(wire).fields())
        .containsEntry("city", "Köln")
        .containsEntry("userId", "u1");
  }

  @Test
  void aReplyEchoesTheIdAndTheHopInTheseHeaders() {
    var propagator = propagator(TraceConfig.builder().hops(true));
    Map<String, String> reply = new HashMap<>();
    try (Scope scope = propagator.receive(Map.of("x-request-id", "A"), "job").open()) {
      TraceContext context = Trace.current();
      propagator.echo(context, reply);
      assertThat(reply)
          .containsEntry("x-request-id", "A")
          .hasEntrySatisfying("x-hop-id", hop -> assertThat(hop).isEqualTo(context.hopId()));
    }
  }
}
