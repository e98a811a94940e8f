package dev.throughline.http;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.Filter;
import com.sun.net.httpserver.HttpHandler;
import dev.throughline.fixtures.BrokenOffLoop;
import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a handler leaves open ends with it. */
class LeftoversTest {
  private final TraceHttpServerFilter filter = new TraceHttpServerFilter();

  @Test
  void aHandlerInsideOurFilterEndsWhatItForgot() throws Exception {
    HttpHandler forgetful = filter.afterAuthentication(exchange -> BrokenOffLoop.leave());
    try (Site site =
        Site.jdk(
            filter,
            exchange -> {
              forgetful.handle(exchange);
              Site.reply(exchange, 200, Seen.id());
            })) {
      assertThat(site.get("/", "x-request-id: A").body()).isEqualTo("A");
    }
  }

  @Test
  void aSecondFilterEndsWhatWasForgottenInsideIt() throws Exception {
    try (Site site =
        Site.jdk(
            filter,
            exchange -> {
              filter.doFilter(
                  exchange, new Filter.Chain(List.of(), inner -> BrokenOffLoop.leave()));
              Site.reply(exchange, 200, Seen.id());
            })) {
      assertThat(site.get("/", "x-request-id: A").body()).isEqualTo("A");
    }
  }

  @Test
  void aHandlerThatThrowsOutOfALoopIsLoggedUnderItsRequestsId() throws Exception {
    try (LogLines log = new LogLines();
        Site site =
            Site.jdk(
                filter,
                exchange -> {
                  Site.reply(exchange, 200, "done");
                  BrokenOffLoop.leave();
                  throw new IOException("in the loop");
                })) {
      site.get("/", "x-request-id: A");
      await()
          .untilAsserted(
              () ->
                  assertThat(log.containing(" threw"))
                      .filteredOn(line -> line.logger().startsWith("dev.throughline"))
                      .extracting(LogLines.Line::id)
                      .containsExactly("A"));
    }
  }
}
