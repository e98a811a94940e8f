package dev.throughline.examples.boot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;

class ShopTest {
  @Test
  void bothLinesOnTheConsoleHaveTheCallersId() throws Exception {
    PrintStream console = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, UTF_8));
    try (var shop = SpringApplication.run(Shop.class, "--server.port=0")) {
      URI checkout =
          URI.create(
              "http://127.0.0.1:"
                  + shop.getEnvironment().getProperty("local.server.port")
                  + "/checkout");
      HttpClient.newHttpClient()
          .send(
              HttpRequest.newBuilder(checkout).header("x-request-id", "hello-1").build(),
              HttpResponse.BodyHandlers.discarding());
      await()
          .atMost(Duration.ofMinutes(1))
          .untilAsserted(
              () ->
                  assertThat(printed.toString(UTF_8))
                      .containsPattern("\\[hello-1] .*checking out")
                      .containsPattern("\\[hello-1] .*mailing the receipt"));
    } finally {
      System.setOut(console);
    }
  }
}
