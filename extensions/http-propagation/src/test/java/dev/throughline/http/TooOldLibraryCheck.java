package dev.throughline.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import okhttp3.OkHttpClient;
import org.apache.hc.client5.http.impl.async.HttpAsyncClients;
import org.junit.jupiter.api.Test;

/** Run by the matrix alone, on OkHttp 3.10, Apache HttpClient 5.0 and Feign 12.5. */
class TooOldLibraryCheck {

  @Test
  void aFeignWithoutLiteralHeadersIsRefused() {
    assertThatIllegalStateException()
        .isThrownBy(TraceFeignInterceptor::new)
        .withMessageContaining("Feign 13.4 or later");
  }

  @Test
  void okHttpIsRefusedByName() {
    assertThatIllegalStateException()
        .isThrownBy(() -> OkHttpTrace.wrap(new OkHttpClient()))
        .withMessageContaining("needs OkHttp 3.11 or later");
  }

  @Test
  void apachesAsyncClientIsRefusedByName() {
    assertThatIllegalStateException()
        .isThrownBy(() -> ApacheHttpTrace.install(HttpAsyncClients.custom()))
        .withMessageContaining("needs Apache HttpClient 5.1 or later");
  }

  @Test
  void apachesClassicClientStillSendsTheId() throws Exception {
    CompletableFuture<String> received = new CompletableFuture<>();
    try (Site site =
        Site.jdk(
            new TraceHttpServerFilter(),
            exchange -> {
              received.complete(Trace.requireId());
              Site.reply(exchange, 200, "");
            })) {
      Trace.callWithId(
          "r1", () -> Client.APACHE.get(TraceConfig.defaults(), site.uri("/"), Map.of()));
    }

    assertThat(received).isCompletedWithValue("r1");
  }
}
