package dev.throughline.sqs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.URLDecoder;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.core.interceptor.ExecutionInterceptor;
import software.amazon.awssdk.services.sns.SnsAsyncClient;
import software.amazon.awssdk.services.sns.SnsClient;
import software.amazon.awssdk.services.sns.model.PublishBatchRequestEntry;

/** SNS is a server that records each request's form. */
class SnsTest {
  private static final String TOPIC = "arn:aws:sns:us-east-1:000000000000:orders";

  private final List<String> forms = new CopyOnWriteArrayList<>();
  private final TraceSqsInterceptor interceptor =
      new TraceSqsInterceptor(TraceConfig.builder().exclude("orders-partner").build());
  private HttpServer server;
  private URI endpoint;

  @BeforeEach
  void start() throws IOException {
    server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          String form = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
          forms.add(URLDecoder.decode(form, UTF_8));
          String action = form.contains("Action=PublishBatch") ? "PublishBatch" : "Publish";
          byte[] reply =
              "<%1$sResponse><%1$sResult/></%1$sResponse>".formatted(action).getBytes(UTF_8);
          exchange.sendResponseHeaders(200, reply.length);
          exchange.getResponseBody().write(reply);
          exchange.close();
        });
    server.start();
    endpoint = URI.create("http://127.0.0.1:" + server.getAddress().getPort());
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void singleAndBatchPublishesCarryTheId() {
    try (SnsClient sync = LocalSqs.build(SnsClient.builder(), endpoint, interceptor);
        SnsAsyncClient async = LocalSqs.build(SnsAsyncClient.builder(), endpoint, interceptor);
        Scope request = Trace.open("A")) {
      sync.publish(r -> r.topicArn(TOPIC).message("m"));
      async.publish(r -> r.topicArn(TOPIC).message("m")).join();
      sync.publishBatch(r -> r.topicArn(TOPIC).publishBatchRequestEntries(entry("1"), entry("2")));
    }
    assertThat(forms).hasSize(3).allMatch(form -> form.contains(".Name=x-request-id"));
    assertThat(forms)
        .extracting(form -> form.split("StringValue=A", -1).length - 1)
        .containsExactly(1, 1, 2);
  }

  @Test
  void anExcludedTopicAPhoneAndAFullMessageGetWhatTheyWouldWithoutUs() {
    try (SnsClient plain = LocalSqs.build(SnsClient.builder(), endpoint);
        SnsClient ours = LocalSqs.build(SnsClient.builder(), endpoint, interceptor);
        Scope request = Trace.open("A")) {
      for (SnsClient client : List.of(plain, ours)) {
        client.publish(r -> r.topicArn(TOPIC + "-partner").message("m"));
        client.publish(r -> r.phoneNumber("+15555550100").message("m"));
        client.publish(r -> r.topicArn(TOPIC).message("x".repeat(256 * 1024)));
      }
    }
    assertThat(forms.subList(3, 6)).isEqualTo(forms.subList(0, 3));
  }

  // ElasticMQ takes nothing of over 256 KiB, so the larger limit is checked here.
  @Test
  void aLargeMessageIsNotPushedOverOneMebibyte() {
    int largestWithId = 1024 * 1024 - ("x-request-id" + "String" + "A").length();
    try (SnsClient client = LocalSqs.build(SnsClient.builder(), endpoint, interceptor);
        Scope request = Trace.open("A")) {
      client.publish(r -> r.topicArn(TOPIC).message("x".repeat(largestWithId)));
      client.publish(r -> r.topicArn(TOPIC).message("x".repeat(largestWithId + 1)));
    }
    assertThat(forms.stream().map(form -> form.contains("StringValue=A")))
        .containsExactly(true, false);
  }

  @Test
  void eachServiceWorksWithoutTheOthersClient() throws Exception {
    try (URLClassLoader noSqs = loaderWithout("sqs");
        URLClassLoader noSns = loaderWithout("sns");
        SnsClient sns = LocalSqs.build(SnsClient.builder(), endpoint, interceptorFrom(noSqs));
        var sqs = LocalSqs.client(interceptorFrom(noSns));
        Scope request = Trace.open("A")) {
      sns.publish(r -> r.topicArn(TOPIC).message("m"));
      assertThat(forms).singleElement().asString().contains("StringValue=A");
      assertThat(LocalSqs.send(sqs, "m", Map.of())).contains(Map.entry("x-request-id", "A"));
    }
  }

  private static ExecutionInterceptor interceptorFrom(ClassLoader loader) throws Exception {
    return loader
        .loadClass(TraceSqsInterceptor.class.getName())
        .asSubclass(ExecutionInterceptor.class)
        .getConstructor()
        .newInstance();
  }

  /** Loads this module afresh, where one service's classes cannot be found. */
  private static URLClassLoader loaderWithout(String service) {
    ClassLoader rest =
        new ClassLoader(SnsTest.class.getClassLoader()) {
          @Override
          protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (name.startsWith("dev.throughline.sqs.")
                || name.startsWith("software.amazon.awssdk.services." + service)) {
              throw new ClassNotFoundException(name);
            }
            return super.loadClass(name, resolve);
          }
        };
    URL module = TraceSqsInterceptor.class.getProtectionDomain().getCodeSource().getLocation();
    return new URLClassLoader(new URL[] {module}, rest);
  }

  private static PublishBatchRequestEntry entry(String id) {
    return PublishBatchRequestEntry.builder().id(id).message("m").build();
  }
}
