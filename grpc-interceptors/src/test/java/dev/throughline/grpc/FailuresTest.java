package dev.throughline.grpc;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.throughline.HopListener;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.fixtures.Hops;
import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import io.grpc.util.TransmitStatusRuntimeExceptionInterceptor;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

class FailuresTest {
  private static final ServerInterceptor MAPPER =
      TransmitStatusRuntimeExceptionInterceptor.instance();

  // gRPC's own report of each thrown exception would fill the console.
  private static final java.util.logging.Logger GRPC_LOG =
      java.util.logging.Logger.getLogger("io.grpc");

  private final LogLines log = new LogLines();
  private final RuntimeException failure =
      Status.NOT_FOUND.withDescription("gone").asRuntimeException();

  @BeforeAll
  static void quiet() {
    GRPC_LOG.setUseParentHandlers(false);
  }

  @AfterEach
  void stopCapture() {
    log.close();
  }

  @Test
  void anEarlyErrorIsRetriedAndItsIdIsInTheTrailers() throws Exception {
    Seen attempts = new Seen();
    try (Wire wire = new Wire(new TraceServerInterceptor())) {
      wire.unary(
          (request, response) -> {
            attempts.note(Seen.id());
            response.onError(
                (attempts.all().size() < 3 ? Status.UNAVAILABLE : Status.ABORTED).asException());
          });
      Throwable thrown = catchThrowable(() -> Wire.call(wire.traced()));

      assertThat(Status.fromThrowable(thrown).getCode()).isEqualTo(Status.Code.ABORTED);
      assertThat(attempts.all()).hasSize(3).containsOnly(GrpcTrace.idOf(thrown));
      assertThat(GrpcTrace.idOf(new ExecutionException(thrown))).isEqualTo(attempts.all().get(0));
      assertThat(GrpcTrace.idOf(thrown, TraceConfig.builder().header("x-other").build())).isNull();
      assertThat(GrpcTrace.idOf(new IOException())).isNull();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aThrownExceptionGivesGrpcsOwnStatusOneLogLineAndTheEcho(boolean inStartCall)
      throws Exception {
    Throwable without = callThrowingHandler(inStartCall);
    Throwable with = callThrowingHandler(inStartCall, new TraceServerInterceptor());

    assertThat(with).hasMessage(without.getMessage());
    assertThat(GrpcTrace.idOf(with)).isEqualTo("A");
    assertOneErrorLine();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anOuterInterceptorStillMapsTheException(boolean inStartCall) throws Exception {
    Throwable without = callThrowingHandler(inStartCall, MAPPER);
    Throwable with = callThrowingHandler(inStartCall, new TraceServerInterceptor(), MAPPER);

    assertThat(with).hasMessage(without.getMessage()).hasMessageContaining("NOT_FOUND");
    assertOneErrorLine();
  }

  @Test
  void anOuterInterceptorThatWrapsOnlyTheListenerStillMapsTheException() throws Exception {
    Throwable with = callThrowingHandler(false, new TraceServerInterceptor(), new LoggingMapper());
    assertThat(with).hasMessageContaining("ALREADY_EXISTS");
  }

  @Test
  void anInnerInterceptorMapsAndLogsTheExceptionUnderTheId() throws Exception {
    Throwable with = callThrowingHandler(false, new LoggingMapper(), new TraceServerInterceptor());

    assertThat(with).hasMessageContaining("ALREADY_EXISTS");
    assertThat(GrpcTrace.idOf(with)).isEqualTo("A");
    assertOneErrorLine();
  }

  @Test
  void aLateReplyToAFailedCallIsIgnoredAsWithoutUs() throws Exception {
    assertThat(lateReply(new TraceServerInterceptor())).isEqualTo(lateReply());
  }

  private String lateReply(ServerInterceptor... interceptors) throws Exception {
    CompletableFuture<StreamObserver<String>> kept = new CompletableFuture<>();
    try (Wire wire = new Wire(interceptors)) {
      wire.unary(
          (request, response) -> {
            kept.complete(response);
            throw failure;
          });
      assertThatThrownBy(() -> Wire.call(wire.bare)).hasMessageContaining("UNKNOWN");
      return String.valueOf(
          catchThrowable(
              () -> {
                kept.get().onNext("late");
                kept.get().onCompleted();
              }));
    }
  }

  @Test
  void listenersHearHowEachCallEnded() throws Exception {
    Hops hops = new Hops();
    try (Wire wire = new Wire(new TraceServerInterceptor(hops.config()))) {
      wire.answer(request -> "");
      Trace.callWithId("ok", () -> Wire.call(wire.traced()));
      wire.unary((request, response) -> response.onError(failure));
      assertThatThrownBy(() -> Trace.callWithId("error", () -> Wire.call(wire.traced())))
          .isNotNull();
      wire.serve(
          Wire.UNARY,
          (call, headers) -> {
            throw failure;
          });
      assertThatThrownBy(() -> Trace.callWithId("thrown", () -> Wire.call(wire.traced())))
          .isNotNull();
      wire.unary((request, response) -> {});
      Future<String> call =
          Trace.callWithId(
              "cancelled",
              () ->
                  ClientCalls.futureUnaryCall(
                      wire.traced().newCall(Wire.UNARY, Wire.options()), ""));
      await().until(() -> hops.started().size() == 4);
      call.cancel(true);
      await().until(() -> hops.ended().size() == 4);
    }
    assertThat(hops.ended())
        .extracting(event -> event.context().id() + " " + event.outcome() + " " + event.status())
        .containsExactlyInAnyOrder(
            "ok OK OK",
            "error FAILED NOT_FOUND",
            "thrown FAILED NOT_FOUND",
            "cancelled CANCELLED CANCELLED");
    HopListener.Event first = hops.started().get(0);
    assertThat(first.transport() + " " + first.operation()).isEqualTo("grpc test.Service/UNARY");
    assertThat(first.details()).containsKeys("clientAddress", "userAgent");
  }

  private void assertOneErrorLine() {
    assertThat(log.all())
        .filteredOn(line -> line.error() == failure)
        .extracting(LogLines.Line::id)
        .containsExactly("A");
  }

  private Throwable callThrowingHandler(boolean inStartCall, ServerInterceptor... interceptors)
      throws Exception {
    try (Wire wire = new Wire(interceptors)) {
      wire.serve(
          Wire.UNARY,
          inStartCall
              ? (call, headers) -> {
                throw failure;
              }
              : ServerCalls.asyncUnaryCall(
                  (request, response) -> {
                    throw failure;
                  }));
      return catchThrowable(() -> Trace.callWithId("A", () -> Wire.call(wire.traced())));
    }
  }

  /** An application's exception mapper. */
  private static final class LoggingMapper implements ServerInterceptor {
    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
        ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
      return new SimpleForwardingServerCallListener<>(next.startCall(call, headers)) {
        @Override
        public void onHalfClose() {
          try {
            super.onHalfClose();
          } catch (RuntimeException e) {
            LoggerFactory.getLogger(LoggingMapper.class).warn("mapped", e);
            call.close(Status.ALREADY_EXISTS, new Metadata());
          }
        }
      };
    }
  }
}
