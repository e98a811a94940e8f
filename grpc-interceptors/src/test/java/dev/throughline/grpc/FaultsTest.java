package dev.throughline.grpc;

import static dev.throughline.fixtures.Patience.await;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.fixtures.Broken;
import dev.throughline.fixtures.Hops;
import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.stub.ClientCalls;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FaultsTest {
  private final Seen seen = new Seen();

  @Test
  void callsRetriedOverANewConnectionKeepTheirIds() throws Exception {
    Set<String> tried = ConcurrentHashMap.newKeySet();
    try (Wire wire = new Wire(new TraceServerInterceptor());
        Relay relay = new Relay(wire.server.getPort())) {
      wire.unary(
          (request, response) -> {
            seen.at(request);
            if (!tried.add(request)) {
              response.onNext(Seen.id());
              response.onCompleted();
            }
          });
      ManagedChannel bare = wire.channelTo(relay.port());
      try {
        Channel channel = ClientInterceptors.intercept(bare, new TraceClientInterceptor());
        Future<String> a = Trace.callWithId("A", () -> start(channel, "A"));
        Future<String> b = Trace.callWithId("B", () -> start(channel, "B"));
        Future<String> madeUp = start(channel, "-");
        List<String> firstAttempts = seen.take(3);
        relay.cut();

        assertThat(List.of(a.get(), b.get())).containsExactly("A", "B");
        assertThat(firstAttempts).containsExactlyInAnyOrder("A=A", "B=B", "-=" + madeUp.get());
        assertThat(seen.all()).containsExactlyInAnyOrderElementsOf(firstAttempts);
      } finally {
        assertThat(bare.shutdownNow().awaitTermination(60, SECONDS)).isTrue();
      }
    }
  }

  @Test
  void aGeneratorAndAListenerThatThrowCostOneWarningEachAndNoCall() throws Exception {
    Broken broken = new Broken();
    TraceConfig config = TraceConfig.builder().generator(broken).addHopListener(broken).build();
    try (LogLines log = new LogLines()) {
      try (Wire wire = new Wire(new TraceServerInterceptor(config))) {
        wire.answer(request -> Seen.id());
        Channel traced =
            ClientInterceptors.intercept(wire.bare, new TraceClientInterceptor(config));
        assertThat(Stream.of(wire.bare, wire.bare, traced, traced).map(Wire::call).toList())
            .doesNotHaveDuplicates()
            .allMatch(id -> id.matches("[-0-9a-f]{36}"));
        assertThat(Trace.callWithId("A", () -> Wire.call(traced))).isEqualTo("A");
      }
      assertThat(log.containing(Broken.class.getName()))
          .extracting(LogLines.Line::level)
          .containsExactly("WARN", "WARN");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aServerWithTheInterceptorTwiceEchoesTheHandlersId(boolean sameSettings) throws Exception {
    Hops hops = new Hops();
    TraceConfig outer = hops.config();
    TraceConfig inner = sameSettings ? outer : TraceConfig.builder().trustInbound(false).build();
    try (Wire wire =
        new Wire(new TraceServerInterceptor(inner), new TraceServerInterceptor(outer))) {
      wire.unary(
          (request, response) -> {
            seen.note(Seen.id());
            response.onError(Status.ABORTED.asException());
          });
      String echoed = GrpcTrace.idOf(catchThrowable(() -> Wire.call(wire.bare)));

      assertThat(seen.all()).containsExactly(echoed);
      await().until(() -> !hops.ended().isEmpty());
      assertThat(hops.outcomes()).containsExactly(echoed + " FAILED");
    }
  }

  private static Future<String> start(Channel channel, String request) {
    return ClientCalls.futureUnaryCall(channel.newCall(Wire.UNARY, Wire.options()), request);
  }
}
