package dev.throughline.frameworks.typical;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.frameworks.typical.Service.Places;
import dev.throughline.frameworks.typical.Service.Places.Visit;
import io.github.resilience4j.core.ContextAwareScheduledThreadPoolExecutor;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ClassUtils;

/** Sends overlapping orders through the {@link Service}, without the starter and with it. */
class TypicalServiceTrial {
  private static final int ORDERS = 20;
  private static final int PLACES = 16;

  private record Outcome(
      List<String> replies, int right, List<Visit> missing, List<String> wrong) {}

  @EnableAutoConfiguration
  static class Empty {}

  @Test
  void everyPlaceHasItsOrdersIdAndNothingElseChanges() throws Exception {
    assertThat(ClassUtils.isPresent("reactor.core.publisher.Mono", null)).isFalse();
    Outcome without = serve(false);
    Outcome with = serve(true);

    assertThat(without.right()).isZero();
    assertThat(without.replies()).allMatch(reply -> reply.contains("out of stock 3 times"));
    assertThat(with.wrong()).isEmpty();
    assertThat(with.missing()).isEmpty();
    assertThat(with.right()).isEqualTo(ORDERS * PLACES);
    assertThat(with.replies()).isEqualTo(without.replies());
  }

  @Test
  void resilience4jsSchedulerGivesTheIdToOneOffTasksAlone() throws Exception {
    try (var app =
            start(
                Empty.class,
                "spring.main.web-application-type=none",
                "resilience4j.scheduled.executor.core-pool-size=1");
        Scope scope = Trace.open("A")) {
      var scheduler = app.getBean(ContextAwareScheduledThreadPoolExecutor.class);
      CompletableFuture<String> periodic = new CompletableFuture<>();
      Future<?> job =
          scheduler.scheduleAtFixedRate(() -> periodic.complete(Trace.currentId()), 0, 60, SECONDS);

      assertThat(periodic.get(60, SECONDS)).isNull();
      assertThat(scheduler.schedule(Trace::currentId, 1, MILLISECONDS).get(60, SECONDS))
          .isEqualTo("A");
      job.cancel(false);
    }
  }

  private static ConfigurableApplicationContext start(Class<?> source, String... properties) {
    return new SpringApplicationBuilder(source)
        .properties(
            "server.address=127.0.0.1",
            "server.port=0",
            "spring.main.banner-mode=off",
            "logging.level.root=WARN",
            "spring.cloud.openfeign.circuitbreaker.enabled=true",
            "resilience4j.timelimiter.configs.default.timeout-duration=60s",
            "resilience4j.timelimiter.instances.short.timeout-duration=20ms",
            "resilience4j.circuitbreaker.instances.stock.minimum-number-of-calls=100",
            "resilience4j.retry.instances.stock.wait-duration=5ms",
            "resilience4j.thread-pool-bulkhead.instances.listed.queue-capacity=100")
        .properties(properties)
        .run();
  }

  private static Outcome serve(boolean on) throws Exception {
    Map<Visit, String> ids = new ConcurrentHashMap<>();
    HttpServer stock =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    stock.createContext(
        "/",
        exchange -> {
          String[] path = exchange.getRequestURI().getPath().split("/", -1);
          List<String> sent = exchange.getRequestHeaders().get("x-request-id");
          ids.put(new Visit(path[1], path[2]), sent == null ? "null" : String.join(",", sent));
          exchange.sendResponseHeaders(204, -1);
          exchange.close();
        });
    stock.start();
    String address = "stock=http://127.0.0.1:" + stock.getAddress().getPort();
    try (var app = start(Service.class, address, "throughline.enabled=" + on)) {
      List<String> replies = order(app.getEnvironment().getRequiredProperty("local.server.port"));
      ids.putAll(app.getBean(Places.class).ids);
      List<Visit> missing = new ArrayList<>();
      List<String> wrong = new ArrayList<>();
      ids.forEach(
          (visit, id) -> {
            if (id.equals("null")) {
              missing.add(visit);
            } else if (!id.equals(visit.order())) {
              wrong.add(visit + " had " + id);
            }
          });
      return new Outcome(replies, ids.size() - missing.size() - wrong.size(), missing, wrong);
    } finally {
      stock.stop(0);
    }
  }

  private static List<String> order(String port) throws Exception {
    HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    List<Future<HttpResponse<String>>> calls = new ArrayList<>();
    for (int i = 0; i < ORDERS; i++) {
      HttpRequest request =
          HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/order-" + i))
              .header("x-request-id", "order-" + i)
              .build();
      calls.add(client.sendAsync(request, HttpResponse.BodyHandlers.ofString()));
    }
    List<String> replies = new ArrayList<>();
    for (Future<HttpResponse<String>> call : calls) {
      replies.add(call.get(120, SECONDS).body());
    }
    return replies;
  }
}
