package dev.throughline.grpc;

import static dev.throughline.fixtures.Patience.await;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.HopListener;
import dev.throughline.fixtures.Hops;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.Status;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class OutcomesTest {
  private static final String BROKEN = "FAILED INTERNAL";
  private static final String GAVE_UP = "CANCELLED CANCELLED";

  @Test
  void aSecondReplyFailsTheHop() throws Exception {
    assertThat(outcome(Wire.UNARY, false, call -> reply(call, "one", "two"))).isEqualTo(BROKEN);
  }

  @Test
  void aMissingReplyFailsTheHopUnlessTheRepliesAreAStream() throws Exception {
    assertThat(outcome(Wire.CLIENT_STREAM, false, call -> reply(call))).isEqualTo(BROKEN);
    assertThat(outcome(Wire.BIDI, false, call -> reply(call))).isEqualTo("OK OK");
  }

  @Test
  void aReplyThatCannotBeSerializedFailsTheHop() throws Exception {
    assertThat(outcome(Wire.BIDI, false, call -> reply(call, "one", null))).isEqualTo(BROKEN);
  }

  @Test
  void whateverAHandlerDoesAfterItsCallerLeftTheHopIsCancelled() throws Exception {
    assertThat(outcome(Wire.BIDI, true, call -> call.close(Status.INTERNAL, new Metadata())))
        .isEqualTo(GAVE_UP);
    assertThat(outcome(Wire.UNARY, true, call -> reply(call))).isEqualTo(GAVE_UP);
  }

  @Test
  void aHandlerThatAnswersCancelledToAWaitingCallerHasFailed() throws Exception {
    assertThat(outcome(Wire.UNARY, false, call -> call.close(Status.CANCELLED, new Metadata())))
        .isEqualTo("FAILED CANCELLED");
  }

  @Test
  void aCallThatShutdownNowEndsLooksCancelled() throws Exception {
    Hops hops = new Hops();
    try (Wire wire = new Wire(new TraceServerInterceptor(hops.config()))) {
      wire.serve(Wire.BIDI, (call, headers) -> new ServerCall.Listener<>() {});
      wire.bare
          .newCall(Wire.BIDI, Wire.options())
          .start(new ClientCall.Listener<>() {}, new Metadata());
      await().until(() -> !hops.started().isEmpty());
      wire.server.shutdownNow();
      await().until(() -> !hops.ended().isEmpty());
    }
    assertThat(hops.outcomes()).singleElement().asString().endsWith(" CANCELLED");
  }

  private static void reply(ServerCall<String, String> call, String... replies) {
    call.sendHeaders(new Metadata());
    for (String reply : replies) {
      call.sendMessage(reply);
    }
    call.close(Status.OK, new Metadata());
  }

  private static String outcome(
      MethodDescriptor<String, String> method,
      boolean callerLeaves,
      Consumer<ServerCall<String, String>> answer)
      throws Exception {
    Hops hops = new Hops();
    CompletableFuture<ServerCall<String, String>> arrived = new CompletableFuture<>();
    try (Wire wire = new Wire(new TraceServerInterceptor(hops.config()))) {
      wire.serve(
          method,
          (call, headers) -> {
            arrived.complete(call);
            return new ServerCall.Listener<>() {
              @Override
              public void onCancel() {
                if (callerLeaves) {
                  answer.accept(call);
                }
              }
            };
          });
      ClientCall<String, String> call = wire.bare.newCall(method, Wire.options());
      call.start(new ClientCall.Listener<>() {}, new Metadata());
      call.request(2);
      call.halfClose();
      ServerCall<String, String> served = arrived.get(60, SECONDS);
      if (callerLeaves) {
        call.cancel("No longer needed", null);
      } else {
        wire.serverThread.submit(() -> answer.accept(served)).get(60, SECONDS);
      }
      await().until(() -> !hops.ended().isEmpty());
    }
    HopListener.Event end = hops.ended().get(0);
    return end.outcome() + " " + end.status();
  }
}
