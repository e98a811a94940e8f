package dev.throughline.errors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import io.grpc.Status;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ErrorCodeTest {
  @Test
  void aCodeHasItsParts() {
    ErrorCode code = ErrorCode.parse("4 12 04 03");
    assertThat(List.of(code.isClientError(), code.service(), code.category(), code.number()))
        .isEqualTo(List.of(true, 12, Category.NOT_FOUND, 3));
    assertThat(code.serviceName(Map.of(12, "orders"))).isEqualTo("orders");
    assertThat(CommonCodes.UNKNOWN_ROUTE.serviceName(Map.of())).isEqualTo("common");
  }

  @Test
  void trailingZerosNameAGroup() {
    Predicate<Integer> holds = group -> ErrorCode.of(4120403).isIn(ErrorCode.of(group));
    assertThat(List.of(4120403, 4120400, 4120000, 4000000)).allMatch(holds);
    assertThat(List.of(4120401, 4120500, 4100000, 4000400, 5000000)).noneMatch(holds);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "400040", "40004020", "3000401", "4001301", "4000001", "+400040", "４000401"})
  void anythingElseIsRefused(String text) {
    assertThat(ErrorCode.isValid(text)).isFalse();
    assertThatIllegalArgumentException().isThrownBy(() -> ErrorCode.parse(text));
  }

  @ParameterizedTest
  @CsvSource({
    "4000101, 400, INVALID_ARGUMENT",
    "4000201, 401, UNAUTHENTICATED",
    "4000301, 403, PERMISSION_DENIED",
    "4000401, 404, NOT_FOUND",
    "4000501, 409, ALREADY_EXISTS",
    "4000601, 422, FAILED_PRECONDITION",
    "5000401, 500, INTERNAL"
  })
  void eachCodeHasItsStatuses(int code, int http, Status.Code grpc) {
    assertThat(ErrorCode.of(code).httpStatus()).isEqualTo(http);
    assertThat(GrpcErrors.statusOf(ErrorCode.of(code)).getCode()).isEqualTo(grpc);
  }

  @Test
  void nestedJobsLogAFailureOnceWithItsCodeAndId() {
    try (LogLines log = new LogLines()) {
      Seen seen = new Seen();
      Jobs.Job inner =
          () -> {
            seen.note(Seen.id());
            throw new ExecutionException(
                CodedException.database("no\nconnection" + (char) 0x202e + "today"));
          };
      assertThatThrownBy(() -> Jobs.run("outer", () -> Jobs.run("inner", inner)))
          .isInstanceOf(CodedException.class);
      assertThat(log.all())
          .extracting(line -> line.level() + " " + line.message() + " " + line.id())
          .containsExactly("ERROR 5000701 no connection today " + seen.all().get(0));
    }
    assertThat(CodedException.from(new IOException()).code()).isEqualTo(CommonCodes.UNKNOWN);
  }
}
