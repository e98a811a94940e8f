package dev.throughline.grpc;

import static dev.throughline.fixtures.Patience.await;
import static dev.throughline.grpc.Transcript.metadata;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.throughline.Trace;
import dev.throughline.fixtures.Seen;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each scenario runs without us and with us, and both ends must see the same. */
class TransparencyTest {
  private interface Scenario {
    void play(Transcript run) throws Exception;
  }

  @Test
  void messagesAndOtherMetadataArriveInOrder() throws Exception {
    assertThat(
            sameWithAndWithoutUs(
                run -> {
                  run.serve(
                      call -> {
                        call.sendHeaders(metadata());
                        List.of("x", "y", "z").forEach(call::sendMessage);
                        call.close(Status.OK, metadata());
                      });
                  run.call(Wire.BIDI, Wire.options(), "1", "2", "3");
                }))
        .containsSubsequence("got 1", "got 3", "complete", "got x", "got z")
        .anyMatch(note -> note.startsWith("OK") && note.contains("other=[1, 2]"));
  }

  @ParameterizedTest
  @EnumSource(names = {"NOT_FOUND", "UNAVAILABLE"})
  void anEarlyErrorKeepsItsTrailersAndItsRetries(Status.Code code) throws Exception {
    assertThat(
            sameWithAndWithoutUs(
                run -> {
                  run.serve(call -> call.close(code.toStatus().withDescription("é"), metadata()));
                  run.call(Wire.UNARY, Wire.options(), "1");
                }))
        .filteredOn("got 1"::equals)
        .hasSize(code == Status.Code.UNAVAILABLE ? 5 : 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"at once", "after headers", "after a message", "after closing"})
  void aHandlerThatThrowsEndsTheCallAlike(String when) throws Exception {
    sameWithAndWithoutUs(
        run -> {
          run.serve(
              call -> {
                if (!when.equals("at once")) {
                  call.sendHeaders(metadata());
                }
                if (when.equals("after a message")) {
                  call.sendMessage("x");
                } else if (when.equals("after closing")) {
                  call.close(Status.OK, metadata());
                }
                throw Status.UNAVAILABLE.asRuntimeException(metadata());
              });
          run.call(Wire.SERVER_STREAM, Wire.options(), "1");
        });
  }

  @Test
  void theApplicationsOwnIdHeaderKeepsItsPlace() throws Exception {
    assertThat(Trace.callWithId("A", () -> headersArriving(true)))
        .isEqualTo(headersArriving(false))
        .contains("before=1,x-request-id=own,after=2");
  }

  private static String headersArriving(boolean traced) throws Exception {
    try (Wire wire = traced ? new Wire(new TraceServerInterceptor()) : new Wire()) {
      CompletableFuture<String> arrived = new CompletableFuture<>();
      wire.serve(
          Wire.BIDI,
          (call, headers) -> {
            arrived.complete(headers.toString().replaceAll(",?grpc-timeout=\\w+", ""));
            call.close(Status.OK, new Metadata());
            return new ServerCall.Listener<>() {};
          });
      Metadata own = new Metadata();
      own.put(Wire.key("before"), "1");
      own.put(Wire.ID, "own");
      own.put(Wire.key("after"), "2");
      ClientCall<String, String> call =
          (traced ? wire.traced() : wire.bare).newCall(Wire.BIDI, Wire.options());
      call.start(new ClientCall.Listener<>() {}, own);
      call.halfClose();
      return arrived.get(1, TimeUnit.MINUTES);
    }
  }

  @Test
  void misuseOfACallThrowsTheSameExceptions() throws Exception {
    assertThat(
            sameWithAndWithoutUs(
                run -> {
                  run.serve(
                      call -> {
                        run.server.note(failureOf(() -> call.sendMessage("early")));
                        call.sendHeaders(metadata());
                        run.server.note(failureOf(() -> call.sendHeaders(metadata())));
                        call.close(Status.ABORTED, metadata());
                        run.server.note(failureOf(() -> call.close(Status.OK, metadata())));
                        run.server.note(failureOf(() -> call.sendMessage("late")));
                      });
                  ClientCall<String, String> call = run.call(Wire.BIDI, Wire.options());
                  run.client.note(failureOf(call::halfClose));
                  run.client.note(failureOf(() -> call.sendMessage("late")));
                  // gRPC spells this one differently while the channel is still connecting.
                  run.client.note(
                      failureOf(() -> call.start(run.listener(), metadata()))
                          .replace("Already", "already"));
                }))
        .filteredOn(note -> note.contains("IllegalStateException"))
        .hasSize(7);
  }

  @Test
  void aCancellationReachesBothEnds() throws Exception {
    assertThat(
            sameWithAndWithoutUs(
                run -> {
                  run.serve(call -> {});
                  ClientCall<String, String> call = run.start(Wire.UNARY, Wire.options(), "1");
                  await().until(() -> run.server.all().contains("half-closed"));
                  call.cancel("enough", new IOException("cause"));
                  run.awaitBothEnds();
                }))
        .contains("cancelled true", "CANCELLED enough {}");
  }

  @Test
  void aDeadlineReachesTheHandlerAndEndsTheCall() throws Exception {
    assertThat(
            sameWithAndWithoutUs(
                run -> {
                  run.serve(call -> run.server.note(Context.current().getDeadline() != null));
                  try (ManualDeadline deadline = new ManualDeadline()) {
                    deadline.context.run(() -> run.start(Wire.UNARY, CallOptions.DEFAULT, "1"));
                    await().until(() -> run.server.all().contains("half-closed"));
                    deadline.pass();
                    run.awaitBothEnds();
                  }
                }))
        .contains("true", "cancelled true", "DEADLINE_EXCEEDED");
  }

  @Test
  void aClientListenerThatThrowsCancelsTheCallWithItsException() throws Exception {
    assertThat(
            sameWithAndWithoutUs(
                run -> {
                  run.serve(
                      call -> {
                        call.sendHeaders(metadata());
                        call.sendMessage("poison");
                      });
                  run.call(Wire.SERVER_STREAM, Wire.options(), "1");
                }))
        .contains("cancelled true", "CANCELLED Failed to read message. {}");
  }

  private static List<String> sameWithAndWithoutUs(Scenario scenario) throws Exception {
    List<String> without = play(scenario, false);
    assertThat(Trace.callWithId("A", () -> play(scenario, true))).isEqualTo(without);
    return without;
  }

  private static List<String> play(Scenario scenario, boolean traced) throws Exception {
    try (Wire wire = traced ? new Wire(new TraceServerInterceptor()) : new Wire()) {
      Transcript run = new Transcript(wire, traced ? wire.traced() : wire.bare);
      scenario.play(run);
      assertThat(run.ids).containsOnly(traced ? "A" : Seen.NONE);
      return Stream.concat(run.server.all().stream(), run.client.all().stream()).toList();
    }
  }

  private static String failureOf(Runnable action) {
    return String.valueOf(catchThrowable(action::run));
  }
}
