package dev.throughline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.fixtures.Hops;
import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A generator, listener or carrier that fails costs one warning, and never the request. */
class UsersCodeTest extends CoreTest {
  private static String fail() {
    throw new IllegalStateException("broken");
  }

  @Test
  void aGeneratorThatThrowsOrReturnsRubbishGivesAUuid() {
    for (IdGenerator broken : List.<IdGenerator>of(UsersCodeTest::fail, () -> null, () -> "a\nb")) {
      TraceConfig.setDefaults(TraceConfig.builder().generator(broken).build());
      for (int i = 0; i < 10; i++) {
        assertThat(Trace.callWithId(Seen::id)).matches("[-0-9a-f]{36}");
      }
    }
    assertThat(log.containing("id generator")).hasSize(3);
  }

  @Test
  void aListenerThatThrowsDoesNotSilenceTheNext() {
    HopListener broken =
        new HopListener() {
          @Override
          public void hopStarted(Event event) {
            throw new NoSuchMethodError();
          }

          @Override
          public void hopEnded(Event event) {
            fail();
          }
        };
    Hops next = new Hops();
    TraceConfig config = TraceConfig.builder().addHopListener(broken).addHopListener(next).build();
    for (String id : List.of("A", "B")) {
      Hop hop =
          Propagator.of("map", Carrier.forMap(), config).receive(Map.of("x-request-id", id), "op");
      assertThat(hop.call(Seen::id)).isEqualTo(id);
    }
    assertThat(next.outcomes()).containsExactly("A OK", "B OK");
    assertThat(log.containing("hop listener")).hasSize(1);
  }

  @Test
  void aCarrierThatThrowsLetsTheMessageThroughAndBlamesNoOtherRequest() {
    Carrier<String> broken =
        new Carrier<>() {
          @Override
          public Object get(String message, String name) {
            return fail();
          }

          @Override
          public void set(String message, String name, String value) {
            fail();
          }
        };
    Propagator<String> propagator =
        Propagator.of("broken", broken, TraceConfig.builder().fields("tenant").build());
    try (Scope other = Trace.open("B");
        Scope field = Trace.openField("tenant", "acme")) {
      assertThat(propagator.receive("message", "op").call(Seen::id)).matches("[-0-9a-f]{36}");
      propagator.inject("message");
      propagator.echo(Trace.current(), "message");
    }
    assertThat(log.containing("carrier"))
        .extracting(LogLines.Line::id)
        .containsExactly((String) null);
  }
}
