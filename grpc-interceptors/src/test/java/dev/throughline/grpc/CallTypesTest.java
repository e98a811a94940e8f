package dev.throughline.grpc;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.fixtures.Seen;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.Status;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CallTypesTest {
  private final Wire wire = new Wire(new TraceServerInterceptor());
  private final Channel channel = wire.traced();
  private final Seen server = new Seen();
  private final Seen client = new Seen();

  @AfterEach
  void stop() throws Exception {
    wire.close();
  }

  @Test
  void blockingFutureAndAsyncStubsCarryTheId() throws Exception {
    wire.answer(request -> Seen.id());
    try (Scope a = Trace.open("A")) {
      assertThat(Wire.call(channel)).isEqualTo("A");
      assertThat(ClientCalls.futureUnaryCall(channel.newCall(Wire.UNARY, Wire.options()), "").get())
          .isEqualTo("A");
      ClientCalls.asyncUnaryCall(
          channel.newCall(Wire.UNARY, Wire.options()), "", new Noting(client));
      assertThat(Seen.id()).isEqualTo("A");
    }
    assertThat(client.take(2)).containsExactly("A=A", "completed=A");
  }

  @Test
  void aServerStreamHasTheIdOnBothSides() throws Exception {
    wire.serve(
        Wire.SERVER_STREAM,
        ServerCalls.asyncServerStreamingCall(
            (request, response) -> {
              response.onNext("first " + Seen.id());
              response.onNext("second " + Seen.id());
              response.onCompleted();
            }));
    try (Scope a = Trace.open("A")) {
      assertThat(
              ClientCalls.blockingServerStreamingCall(
                  channel, Wire.SERVER_STREAM, Wire.options(), ""))
          .toIterable()
          .containsExactly("first A", "second A");
      ClientCalls.asyncServerStreamingCall(
          channel.newCall(Wire.SERVER_STREAM, Wire.options()), "", new Noting(client));
    }
    assertThat(client.take(3)).containsExactly("first A=A", "second A=A", "completed=A");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void streamsThatOverlapOnOneThreadEachKeepTheirId(boolean bidi) throws Exception {
    MethodDescriptor<String, String> method = bidi ? Wire.BIDI : Wire.CLIENT_STREAM;
    wire.serve(
        method,
        ServerCalls.asyncBidiStreamingCall(
            response -> {
              server.at("start");
              return new Noting(server) {
                @Override
                public void onCompleted() {
                  response.onNext("reply " + Seen.id());
                  response.onCompleted();
                }
              };
            }));
    Supplier<StreamObserver<String>> start =
        () -> {
          ClientCall<String, String> call = channel.newCall(method, Wire.options());
          return bidi
              ? ClientCalls.asyncBidiStreamingCall(call, new Noting(client))
              : ClientCalls.asyncClientStreamingCall(call, new Noting(client));
        };
    StreamObserver<String> a = Trace.callWithId("A", start::get);
    StreamObserver<String> b = Trace.callWithId("B", start::get);
    a.onNext("a1");
    b.onNext("b1");
    a.onNext("a2");
    assertThat(server.take(5))
        .containsExactlyInAnyOrder("start=A", "start=B", "a1=A", "b1=B", "a2=A");
    b.onCompleted();
    a.onCompleted();
    assertThat(client.take(4))
        .containsExactlyInAnyOrder("reply A=A", "reply B=B", "completed=A", "completed=B");
  }

  @Test
  void everyListenerCallbackSeesTheIdThatCreatedTheCall() throws Exception {
    wire.serve(
        Wire.BIDI,
        (call, headers) -> {
          call.request(1);
          return new ServerCall.Listener<>() {
            @Override
            public void onReady() {
              server.at("ready");
            }

            @Override
            public void onMessage(String message) {
              server.at("message");
            }

            @Override
            public void onHalfClose() {
              server.at("halfClose");
              call.sendHeaders(new Metadata());
              call.sendMessage("");
              call.close(Status.OK, new Metadata());
            }

            @Override
            public void onComplete() {
              server.at("complete");
            }
          };
        });
    ClientCall<String, String> call =
        Trace.callWithId("A", () -> channel.newCall(Wire.BIDI, Wire.options()));
    try (Scope b = Trace.open("B")) {
      call.start(
          new ClientCall.Listener<>() {
            @Override
            public void onReady() {
              client.at("ready");
            }

            @Override
            public void onHeaders(Metadata headers) {
              client.at("headers " + headers.getAll(Wire.ID).iterator().next());
            }

            @Override
            public void onMessage(String message) {
              client.at("message");
            }

            @Override
            public void onClose(Status status, Metadata trailers) {
              client.at("close " + trailers.get(Wire.ID));
            }
          },
          new Metadata());
      call.request(1);
      call.sendMessage("");
      await().until(() -> client.all().contains("ready=A") && server.all().contains("ready=A"));
      call.halfClose();
    }
    await().until(() -> server.all().contains("complete=A") && client.all().contains("close A=A"));
    assertThat(server.all()).containsOnly("ready=A", "message=A", "halfClose=A", "complete=A");
    assertThat(client.all()).containsOnly("ready=A", "headers A=A", "message=A", "close A=A");
  }

  @Test
  void aCustomEventSeesTheId() throws Exception {
    assumeTrue(
        Stream.of(ServerCall.class.getMethods()).anyMatch(m -> m.getName().equals("triggerEvent")),
        "This gRPC has no custom events");
    wire.serve(
        Wire.BIDI,
        (call, headers) -> {
          call.triggerEvent("event");
          return new ServerCall.Listener<>() {
            @Override
            public void onEvent(Object event) {
              server.at(event.toString());
            }
          };
        });
    Trace.callWithId(
        "A",
        () ->
            ClientCalls.asyncBidiStreamingCall(
                channel.newCall(Wire.BIDI, Wire.options()), new Noting(client)));
    assertThat(server.take(1)).containsExactly("event=A");
  }

  @Test
  void aCallStartedFromACallbackCarriesTheFirstCallsId() throws Exception {
    CompletableFuture<Void> scopeClosed = new CompletableFuture<>();
    wire.answer(
        request -> {
          scopeClosed.join();
          return Seen.id();
        });
    try (Scope a = Trace.open("A")) {
      ClientCalls.asyncUnaryCall(
          channel.newCall(Wire.UNARY, Wire.options()),
          "",
          new Noting(new Seen()) {
            @Override
            public void onNext(String first) {
              ClientCalls.asyncUnaryCall(
                  channel.newCall(Wire.UNARY, Wire.options()), "", new Noting(client));
            }
          });
    }
    scopeClosed.complete(null);
    assertThat(client.take(2)).containsExactly("A=A", "completed=A");
  }

  @ParameterizedTest
  @ValueSource(strings = {"CANCELLED", "DEADLINE_EXCEEDED"})
  void cancellationAndDeadlineHandlersSeeTheId(String code) throws Exception {
    wire.unary(
        (request, response) -> {
          ((ServerCallStreamObserver<String>) response)
              .setOnCancelHandler(() -> server.at("cancel"));
          server.at("handler");
        });
    try (ManualDeadline deadline = new ManualDeadline()) {
      ClientCall<String, String> call =
          Trace.callWithId(
              "A",
              () -> deadline.context.call(() -> channel.newCall(Wire.UNARY, CallOptions.DEFAULT)));
      ClientCalls.asyncUnaryCall(call, "", new Noting(client));
      assertThat(server.take(1)).containsExactly("handler=A");
      Trace.runWithId(
          "B",
          code.equals("CANCELLED") ? () -> call.cancel("no longer wanted", null) : deadline::pass);
    }
    assertThat(server.take(1)).containsExactly("cancel=A");
    assertThat(client.take(1)).containsExactly(code + "=A");
  }

  @Test
  void flowControlHandlersSeeTheId() throws Exception {
    AtomicInteger left = new AtomicInteger(40);
    wire.serve(
        Wire.SERVER_STREAM,
        ServerCalls.asyncServerStreamingCall(
            (request, observer) -> {
              ServerCallStreamObserver<String> response =
                  (ServerCallStreamObserver<String>) observer;
              response.setOnReadyHandler(
                  () -> {
                    server.at("ready");
                    while (response.isReady() && left.get() > 0) {
                      response.onNext("x".repeat(100_000));
                      if (left.decrementAndGet() == 0) {
                        response.onCompleted();
                      }
                    }
                  });
            }));
    try (Scope a = Trace.open("A")) {
      assertThat(
              ClientCalls.blockingServerStreamingCall(
                  channel, Wire.SERVER_STREAM, Wire.options(), ""))
          .toIterable()
          .hasSize(40);
    }
    assertThat(server.all()).hasSizeGreaterThan(1).containsOnly("ready=A");
  }
}
