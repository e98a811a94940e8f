package dev.throughline.grpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.throughline.Trace;
import dev.throughline.fixtures.MissingNames;
import dev.throughline.grpc.internal.foreign.GrpcNames;
import io.grpc.Status;
import org.junit.jupiter.api.Test;

class RegisterTest {
  @Test
  void everyNameIsInThisVersion() {
    assertThat(MissingNames.resolve(GrpcNames.REGISTER)).isEqualTo(GrpcNames.REGISTER.parts());
  }

  @Test
  void withoutANameAFailedCallKeepsItsStatusAndHasNoIdInItsTrailers() throws Exception {
    try (Wire wire = new Wire(new TraceServerInterceptor())) {
      wire.answer(
          request -> {
            throw new IllegalStateException("no stock");
          });
      Throwable usual = failureOf(wire);
      assertThat(Status.trailersFromThrowable(usual).get(Wire.ID)).isEqualTo("A");

      MissingNames.withoutEach(
          GrpcNames.FAILED_CALLS,
          () -> {
            Throwable thrown = failureOf(wire);
            assertThat(thrown).hasMessage(usual.getMessage());
            assertThat(Status.trailersFromThrowable(thrown).get(Wire.ID)).isNull();
          });
    }
  }

  private static Throwable failureOf(Wire wire) {
    return catchThrowable(() -> Trace.callWithId("A", () -> Wire.call(wire.traced())));
  }
}
