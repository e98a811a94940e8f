package dev.throughline.spring;

import dev.throughline.brokers.AmqpBroker;
import dev.throughline.brokers.KafkaBroker;
import dev.throughline.fixtures.Seen;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Configuration;

/**
 * A running Boot application on loopback, with Micrometer Tracing and Spring Security beside us.
 */
record App(ConfigurableApplicationContext context, Seen seen) implements AutoCloseable {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  static App start(String webType, List<Class<?>> sources, String... properties) {
    Seen seen = new Seen();
    ConfigurableApplicationContext context =
        new SpringApplicationBuilder(Auto.class)
            .sources(sources.toArray(Class<?>[]::new))
            .initializers(started -> started.getBeanFactory().registerSingleton("seen", seen))
            .properties(
                "spring.main.web-application-type=" + webType,
                "spring.main.banner-mode=off",
                "server.address=127.0.0.1",
                "server.port=0",
                "spring.grpc.server.enabled=false",
                "spring.grpc.server.port=0",
                "spring.mvc.async.request-timeout=90s",
                "management.tracing.sampling.probability=0")
            .properties(properties)
            .run();
    return new App(context, seen);
  }

  static String[] withBrokers(String... more) {
    return Stream.concat(
            Stream.of(
                "name=n-" + UUID.randomUUID(),
                "spring.kafka.bootstrap-servers=" + KafkaBroker.shared().bootstrapServers(),
                "spring.kafka.consumer.auto-offset-reset=earliest",
                "spring.rabbitmq.addresses=" + AmqpBroker.shared().uri()),
            Stream.of(more))
        .toArray(String[]::new);
  }

  <T> T bean(Class<T> type) {
    return context.getBean(type);
  }

  String property(String key) {
    return context.getEnvironment().getRequiredProperty(key);
  }

  String url(String path) {
    return "http://127.0.0.1:" + property("local.server.port") + path;
  }

  HttpResponse<String> get(String path, String id) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url(path)))
            .header("x-request-id", id)
            .header("accept", "application/json, */*")
            .timeout(Duration.ofSeconds(90))
            .build();
    return CLIENT.send(request, HttpResponse.BodyHandlers.ofString());
  }

  /**
   * Sends requests from 200 threads, each with the id that its query names. Returns the replies
   * that differ.
   */
  List<String> flood(String path, int count) throws Exception {
    ExecutorService callers = Executors.newFixedThreadPool(200);
    try {
      List<Future<String>> replies = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        String id = "id-" + i;
        replies.add(
            callers.submit(
                () -> {
                  HttpResponse<String> reply = get(path + "?id=" + id, id);
                  boolean right =
                      reply.body().equals(id)
                          && reply.headers().allValues("x-request-id").equals(List.of(id));
                  return right ? "" : id + " got " + reply.body();
                }));
      }
      List<String> wrong = new ArrayList<>();
      for (Future<String> reply : replies) {
        wrong.add(reply.get());
      }
      wrong.removeIf(String::isEmpty);
      return wrong;
    } finally {
      callers.shutdownNow();
    }
  }

  @Override
  public void close() {
    context.close();
  }

  @Configuration(proxyBeanMethods = false)
  @EnableAutoConfiguration
  static class Auto {}
}
