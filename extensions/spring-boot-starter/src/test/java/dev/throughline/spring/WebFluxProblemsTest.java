package dev.throughline.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** Apart from WebFluxTest, because closing one Netty application stops the event loops of all. */
class WebFluxProblemsTest {
  @Test
  void withErrorCodesOnFailuresAreProblems() throws Exception {
    try (App app =
        App.start(
            "reactive",
            List.of(WebFluxTest.Pages.class, ErrorCodesTest.Declared.class),
            "throughline.error-codes.enabled=true")) {
      var failed = app.get("/fails", "A");
      assertThat(failed.body()).contains("\"errorCode\":5009901,\"requestId\":\"A\"");
      assertThat(failed.headers().map()).containsKey("cache-control").doesNotContainKey("etag");
      assertThat(app.get("/sold-out", "A").statusCode()).isEqualTo(410);
      assertThat(app.get("/missing", "B").body())
          .contains("\"errorCode\":4000402,\"requestId\":\"B\"");
    }
  }
}
