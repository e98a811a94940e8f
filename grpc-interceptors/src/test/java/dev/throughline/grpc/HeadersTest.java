package dev.throughline.grpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.throughline.Diagnostics;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.fixtures.Seen;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptors;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.stub.AbstractStub;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.MetadataUtils;
import io.grpc.stub.ServerCallStreamObserver;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;

class HeadersTest {
  private final AtomicReference<Metadata> headers = new AtomicReference<>();
  private final AtomicReference<Metadata> trailers = new AtomicReference<>();

  private Channel capturing(Channel channel, Metadata sent) {
    return ClientInterceptors.intercept(
        channel,
        MetadataUtils.newCaptureMetadataInterceptor(headers, trailers),
        MetadataUtils.newAttachHeadersInterceptor(sent));
  }

  @Test
  void aBadHeaderGivesANewIdThatIsEchoedAndTheCallIsServed() throws Exception {
    try (Wire wire = new Wire(new TraceServerInterceptor())) {
      wire.answer(request -> Seen.id());
      Metadata sent = new Metadata();
      sent.put(Wire.ID, "a level=ERROR");
      String id = Wire.call(capturing(wire.bare, sent));

      assertThat(UUID.fromString(id).version()).isEqualTo(4);
      assertThat(headers.get().getAll(Wire.ID)).containsExactly(id);
      assertThat(trailers.get().getAll(Wire.ID)).containsExactly(id);
    }
  }

  @Test
  void settingsChooseTheHeaderTheEchoAndTheHopId() throws Exception {
    TraceConfig config = TraceConfig.builder().header("X-Trace").hops(true).build();
    try (Wire wire = new Wire(new TraceServerInterceptor(config))) {
      wire.answer(request -> Seen.id() + " " + MDC.get("hopId"));
      Channel channel =
          capturing(
              ClientInterceptors.intercept(wire.bare, new TraceClientInterceptor(config)),
              new Metadata());
      String first = Trace.callWithId("A", () -> Wire.call(channel));
      assertThat(first)
          .isEqualTo("A " + headers.get().get(Wire.key("x-hop-id")))
          .startsWith(trailers.get().get(Wire.key("x-trace")));
      assertThat(Trace.callWithId("A", () -> Wire.call(channel)))
          .startsWith("A ")
          .isNotEqualTo(first);
    }
    try (Wire wire =
        new Wire(new TraceServerInterceptor(TraceConfig.builder().echo(false).build()))) {
      wire.answer(request -> "");
      Wire.call(capturing(wire.traced(), new Metadata()));
      assertThat(headers.get().get(Wire.ID)).isNull();
      assertThat(trailers.get().get(Wire.ID)).isNull();
    }
  }

  @Test
  void reusedMetadataNeverCarriesAnEarlierId() throws Exception {
    Metadata reusedByClient = new Metadata();
    Metadata reusedByServer = new Metadata();
    reusedByServer.put(Wire.ID, "a-downstream-echo");
    Seen seen = new Seen();
    try (Wire wire = new Wire(new TraceServerInterceptor())) {
      wire.unary(
          (request, response) -> response.onError(Status.NOT_FOUND.asException(reusedByServer)));
      for (String id : List.of("A", "B")) {
        ClientCall<String, String> call =
            Trace.callWithId(id, () -> wire.traced().newCall(Wire.UNARY, Wire.options()));
        call.start(
            new ClientCall.Listener<>() {
              @Override
              public void onClose(Status status, Metadata received) {
                seen.note(String.join(",", received.getAll(Wire.ID)));
              }
            },
            reusedByClient);
        call.sendMessage("");
        call.halfClose();
        assertThat(seen.take(1)).containsExactly(id);
      }
    }
    assertThat(reusedByClient.keys()).isEmpty();
    assertThat(reusedByServer.getAll(Wire.ID)).containsExactly("a-downstream-echo");
  }

  @Test
  void aFieldFromAnInnerInterceptorReachesTheHandlerAndLaterCallbacks() throws Exception {
    ServerInterceptor auth =
        new ServerInterceptor() {
          @Override
          public <Q, R> ServerCall.Listener<Q> interceptCall(
              ServerCall<Q, R> call, Metadata received, ServerCallHandler<Q, R> next) {
            Trace.put("userId", "u1");
            return next.startCall(call, received);
          }
        };
    Seen seen = new Seen();
    try (Wire wire = new Wire(auth, new TraceServerInterceptor())) {
      wire.unary(
          (request, response) -> {
            ((ServerCallStreamObserver<String>) response)
                .setOnCloseHandler(() -> seen.note(MDC.get("userId")));
            response.onNext(Trace.get("userId"));
            response.onCompleted();
          });
      assertThat(Wire.call(wire.traced())).isEqualTo("u1");
      assertThat(seen.take(1)).containsExactly("u1");
    }
  }

  @Test
  void aReplyFromAnotherThreadEchoesTheCallsOwnId() throws Exception {
    try (Wire wire = new Wire(new TraceServerInterceptor())) {
      wire.unary(
          (request, response) ->
              wire.clientThread.execute(
                  Trace.bindId(
                      "B",
                      () -> {
                        response.onNext("");
                        response.onCompleted();
                      })));
      Trace.callWithId("A", () -> Wire.call(capturing(wire.traced(), new Metadata())));
      assertThat(List.of(headers.get().get(Wire.ID), trailers.get().get(Wire.ID)))
          .containsOnly("A");
    }
  }

  private static long count(String key) {
    return Diagnostics.counts().getOrDefault(key, 0L);
  }

  @Test
  void aCallThroughTwoInterceptorsAtEachEndIsCountedOnce() throws Exception {
    TraceConfig other = TraceConfig.builder().hops(true).build();
    try (Wire wire = new Wire(new TraceServerInterceptor(other), new TraceServerInterceptor())) {
      wire.answer(request -> "");
      List<String> keys =
          List.of("grpc.sent.outside-request", "grpc.sent.in-request", "grpc.received.with-id");
      List<Long> before = keys.stream().map(HeadersTest::count).toList();
      Wire.call(ClientInterceptors.intercept(wire.traced(), new TraceClientInterceptor()));
      assertThat(keys.stream().map(HeadersTest::count))
          .containsExactly(before.get(0) + 1, before.get(1), before.get(2) + 1);
    }
  }

  @Test
  void failNamesTheCallerOfAStub() throws Exception {
    TraceConfig strict = TraceConfig.builder().onMissingId(TraceConfig.OnMissingId.FAIL).build();
    try (Wire wire = new Wire()) {
      Stub stub =
          new Stub(
              ClientInterceptors.intercept(wire.bare, new TraceClientInterceptor(strict)),
              Wire.options());
      assertThatThrownBy(() -> stub.ask())
          .isInstanceOf(AssertionError.class)
          .hasMessageContaining("HeadersTest.lambda$failNamesTheCallerOfAStub");
    }
  }

  private static final class Stub extends AbstractStub<Stub> {
    Stub(Channel channel, CallOptions options) {
      super(channel, options);
    }

    @Override
    protected Stub build(Channel channel, CallOptions options) {
      return new Stub(channel, options);
    }

    void ask() {
      ClientCalls.blockingUnaryCall(getChannel(), Wire.UNARY, getCallOptions(), "request");
    }
  }
}
