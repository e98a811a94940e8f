package dev.throughline.grpc;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.fixtures.BrokenOffLoop;
import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.ClientInterceptors;
import io.grpc.ForwardingClientCall.SimpleForwardingClientCall;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A call keeps its id, and its threads keep theirs, when other ids are about. */
class OtherIdsTest {
  private final Seen seen = new Seen();

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aClientCallbackOnTheCallersThreadEndsWhatItForgot(boolean inRequest) throws Exception {
    TraceContext caller = inRequest ? Trace.callWithId("A", Trace::current) : TraceContext.empty();
    String id = inRequest ? "A" : Seen.NONE;
    try (Wire wire = new Wire();
        Scope scope = caller.open()) {
      wire.answer(request -> "answer");
      // A blocking stub runs the callbacks on its own thread, where the context is current already.
      Wire.call(ClientInterceptors.intercept(wire.traced(), new ForgetfulListening()));
      seen.at("caller");
    }
    assertThat(seen.all())
        .containsExactly("headers=" + id, "message=" + id, "close=" + id, "caller=" + id);
  }

  @Test
  void aHandlerThatThrowsOutOfALoopIsLoggedUnderItsCallsId() throws Exception {
    try (LogLines log = new LogLines();
        Wire wire = new Wire(new TraceServerInterceptor())) {
      wire.serve(
          Wire.UNARY,
          (call, headers) -> {
            BrokenOffLoop.leave();
            throw new IllegalStateException("in the loop");
          });
      assertThatThrownBy(() -> Trace.runWithId("A", () -> Wire.call(wire.traced())))
          .isInstanceOf(StatusRuntimeException.class);
      assertThat(log.containing(" threw"))
          .filteredOn(line -> line.logger().startsWith("dev.throughline"))
          .extracting(LogLines.Line::id)
          .containsExactly("A");
    }
  }

  @Test
  void anInterceptorOutsideOursClosesUnderTheCallsId() throws Exception {
    assertThat(answerAsAnotherRequest(new TraceServerInterceptor(), new Answers()))
        .containsExactly("headers=A", "message=A", "close=A");
  }

  @Test
  void anInterceptorInsideOursClosesUnderTheIdOfWhoeverAnswers() throws Exception {
    assertThat(answerAsAnotherRequest(new Answers(), new TraceServerInterceptor()))
        .containsExactly("headers=B", "message=B", "close=B");
  }

  @Test
  void anInterceptorBetweenTwoOfOursClosesUnderTheCallsId() throws Exception {
    assertThat(
            answerAsAnotherRequest(
                new TraceServerInterceptor(), new Answers(), new TraceServerInterceptor()))
        .containsExactly("headers=A", "message=A", "close=A");
  }

  @Test
  void aClientInterceptorInsideOursSendsUnderTheCallsId() throws Exception {
    try (Wire wire = new Wire()) {
      wire.unary((request, response) -> {});
      Channel channel =
          ClientInterceptors.intercept(wire.bare, new Requests(), new TraceClientInterceptor());
      ClientCall<String, String> call =
          Trace.callWithId("A", () -> channel.newCall(Wire.UNARY, Wire.options()));
      try (Scope other = Trace.open("B")) {
        call.start(new ClientCall.Listener<>() {}, new Metadata());
        call.sendMessage("request");
        call.halfClose();
        call.cancel("enough", null);
      }
    }
    assertThat(seen.all()).containsExactly("message=A", "halfClose=A", "cancel=A");
  }

  private List<String> answerAsAnotherRequest(ServerInterceptor... innermostFirst)
      throws Exception {
    CompletableFuture<StreamObserver<String>> waiting = new CompletableFuture<>();
    try (Wire wire = new Wire(innermostFirst)) {
      wire.unary((request, response) -> waiting.complete(response));
      Future<String> answer =
          Trace.callWithId(
              "A",
              () ->
                  ClientCalls.futureUnaryCall(
                      wire.traced().newCall(Wire.UNARY, Wire.options()), "request"));
      StreamObserver<String> response = waiting.get(60, SECONDS);
      try (Scope other = Trace.open("B")) {
        response.onNext("answer");
        response.onCompleted();
      }
      assertThat(answer.get(60, SECONDS)).isEqualTo("answer");
    }
    return seen.all();
  }

  private final class Answers implements ServerInterceptor {
    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
        ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
      return next.startCall(
          new SimpleForwardingServerCall<>(call) {
            @Override
            public void sendHeaders(Metadata sent) {
              seen.at("headers");
              super.sendHeaders(sent);
            }

            @Override
            public void sendMessage(R message) {
              seen.at("message");
              super.sendMessage(message);
            }

            @Override
            public void close(Status status, Metadata trailers) {
              seen.at("close");
              super.close(status, trailers);
            }
          },
          headers);
    }
  }

  private final class Requests implements ClientInterceptor {
    @Override
    public <Q, R> ClientCall<Q, R> interceptCall(
        MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
      return new SimpleForwardingClientCall<>(next.newCall(method, options)) {
        @Override
        public void sendMessage(Q message) {
          seen.at("message");
          super.sendMessage(message);
        }

        @Override
        public void halfClose() {
          seen.at("halfClose");
          super.halfClose();
        }

        @Override
        public void cancel(String message, Throwable cause) {
          seen.at("cancel");
          super.cancel(message, cause);
        }
      };
    }
  }

  private final class ForgetfulListening implements ClientInterceptor {
    @Override
    public <Q, R> ClientCall<Q, R> interceptCall(
        MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
      return new SimpleForwardingClientCall<>(next.newCall(method, options)) {
        @Override
        public void start(Listener<R> listener, Metadata headers) {
          super.start(
              new Listener<>() {
                @Override
                public void onHeaders(Metadata received) {
                  forgetAt("headers");
                  listener.onHeaders(received);
                }

                @Override
                public void onMessage(R message) {
                  forgetAt("message");
                  listener.onMessage(message);
                }

                @Override
                public void onClose(Status status, Metadata trailers) {
                  forgetAt("close");
                  listener.onClose(status, trailers);
                }
              },
              headers);
        }
      };
    }

    private void forgetAt(String where) {
      seen.at(where);
      BrokenOffLoop.leave();
    }
  }
}
