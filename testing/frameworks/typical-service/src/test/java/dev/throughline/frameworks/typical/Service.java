package dev.throughline.frameworks.typical;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.throughline.Scope;
import dev.throughline.Trace;
import io.github.resilience4j.bulkhead.annotation.Bulkhead;
import io.github.resilience4j.circuitbreaker.annotation.CircuitBreaker;
import io.github.resilience4j.retry.annotation.Retry;
import io.github.resilience4j.timelimiter.annotation.TimeLimiter;
import io.micrometer.context.ContextExecutorService;
import io.micrometer.context.ContextSnapshotFactory;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.MDC;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.cloud.client.circuitbreaker.CircuitBreakerFactory;
import org.springframework.cloud.openfeign.EnableFeignClients;
import org.springframework.cloud.openfeign.FeignClient;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;

/** A service that notes the id at each place that an order passes. It sets nothing of ours. */
@EnableAutoConfiguration
@EnableAsync
@EnableScheduling
@EnableFeignClients(clients = Service.Stock.class)
@Import({Service.Places.class, Service.Guarded.class, Service.Orders.class})
class Service {
  static class Places {
    record Visit(String order, String place) {}

    final Map<Visit, String> ids = new ConcurrentHashMap<>();

    /** Returns the place and the kind of its thread. */
    String at(String order, String place) {
      String id = String.valueOf(Trace.currentId());
      String logged = String.valueOf(MDC.get("requestId"));
      ids.put(new Visit(order, place), id.equals(logged) ? id : id + " logged as " + logged);
      return place + " on " + Thread.currentThread().getName().replaceAll("\\d+", "");
    }
  }

  @FeignClient(name = "stock", url = "${stock}")
  interface Stock {
    @GetMapping("/{order}/feign")
    String reserve(@PathVariable("order") String order);
  }

  public static class Guarded {
    @Autowired Places places;

    @Async
    public CompletableFuture<String> async(String order) {
      return completedFuture(places.at(order, "async"));
    }

    @Bulkhead(name = "unlisted", type = Bulkhead.Type.THREADPOOL)
    public CompletableFuture<String> pooled(String order) {
      return completedFuture(places.at(order, "bulkhead"));
    }

    @Retry(name = "stock", fallbackMethod = "instead")
    @Bulkhead(name = "listed", type = Bulkhead.Type.THREADPOOL)
    public CompletableFuture<String> retried(String order, String place, AtomicInteger attempts) {
      places.at(order, "attempt " + attempts.incrementAndGet());
      throw new IllegalStateException("out of stock");
    }

    @TimeLimiter(name = "short", fallbackMethod = "instead")
    public CompletableFuture<String> neverEnds(String order, String place) {
      return new CompletableFuture<>();
    }

    @CircuitBreaker(name = "stock", fallbackMethod = "instead")
    public CompletableFuture<String> awaits(
        String order, String place, CompletableFuture<String> answer) {
      return answer;
    }

    public CompletableFuture<String> instead(String order, String place, Throwable failure) {
      return completedFuture(places.at(order, place) + " after " + failure.getClass());
    }

    public CompletableFuture<String> instead(
        String order, String place, AtomicInteger attempts, Throwable failure) {
      places.at(order, place);
      return completedFuture(failure.getMessage() + " " + attempts + " times");
    }

    public CompletableFuture<String> instead(
        String order, String place, CompletableFuture<String> answer, Throwable failure) {
      return instead(order, place, failure);
    }
  }

  @RestController
  static class Orders implements AutoCloseable {
    private final ExecutorService micrometer =
        ContextExecutorService.wrap(
            Executors.newFixedThreadPool(2), ContextSnapshotFactory.builder().build());

    @Autowired Places places;
    @Autowired Guarded guarded;
    @Autowired Stock stock;
    @Autowired TaskScheduler scheduler;
    @Autowired RestClient.Builder rest;
    @Autowired CircuitBreakerFactory<?, ?> breakers;
    @Autowired Environment environment;

    private record Row(String order, String trace, CompletableFuture<String> sent) {}

    private final Queue<Row> outbox = new ConcurrentLinkedQueue<>();

    @Scheduled(fixedDelay = 50)
    void relay() {
      for (Row row = outbox.poll(); row != null; row = outbox.poll()) {
        try (Scope scope = Trace.resume(row.trace())) {
          row.sent().complete(places.at(row.order(), "outbox relay"));
        }
      }
    }

    @GetMapping("/{order}")
    List<String> order(@PathVariable("order") String order) throws Exception {
      CompletableFuture<String> relayed = new CompletableFuture<>();
      outbox.add(new Row(order, Trace.export(), relayed));
      CompletableFuture<String> later = new CompletableFuture<>();
      scheduler
          .schedule(() -> later.complete(places.at(order, "scheduler")), Instant.now())
          .get(60, SECONDS);
      CompletableFuture<String> answer = new CompletableFuture<>();
      CompletableFuture<String> awaited = guarded.awaits(order, "breaker's fallback", answer);
      Trace.runWithId("another", () -> answer.completeExceptionally(new IllegalStateException()));
      String url = environment.getProperty("stock") + "/" + order + "/rest";
      return List.of(
          places.at(order, "controller"),
          later.get(60, SECONDS),
          relayed.get(60, SECONDS),
          awaited.get(60, SECONDS),
          guarded.async(order).get(60, SECONDS),
          guarded.pooled(order).get(60, SECONDS),
          guarded.retried(order, "retry's fallback", new AtomicInteger()).get(60, SECONDS),
          guarded
              .neverEnds(order, "limiter's fallback")
              .get(60, SECONDS)
              .replaceAll("on .* a", "a"),
          micrometer.submit(() -> places.at(order, "micrometer")).get(60, SECONDS),
          breakers.create("plain").run(() -> places.at(order, "cloud breaker")),
          breakers.create("one", "group").run(() -> places.at(order, "cloud group")),
          String.valueOf(stock.reserve(order)),
          String.valueOf(rest.build().get().uri(url).retrieve().body(String.class)));
    }

    @Override
    public void close() {
      micrometer.shutdownNow();
    }
  }
}
