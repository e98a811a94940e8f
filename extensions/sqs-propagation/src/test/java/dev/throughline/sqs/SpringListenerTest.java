package dev.throughline.sqs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.fixtures.Patience;
import io.awspring.cloud.sqs.annotation.SqsListener;
import io.awspring.cloud.sqs.config.SqsBootstrapConfiguration;
import io.awspring.cloud.sqs.config.SqsMessageListenerContainerFactory;
import io.awspring.cloud.sqs.operations.SqsTemplate;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Import;
import software.amazon.awssdk.services.sqs.SqsAsyncClient;
import software.amazon.awssdk.services.sqs.model.Message;

/** The recipes for Spring Cloud AWS in docs/sqs.md. */
class SpringListenerTest {
  @Import(SqsBootstrapConfiguration.class)
  static class Orders {
    final List<String> seen = new CopyOnWriteArrayList<>();

    @SqsListener("spring-orders")
    void onOrder(String order, Message message) {
      try (Scope scope = SqsTrace.open(message)) {
        seen.add(order + " " + Trace.currentId());
      }
    }
  }

  @Test
  void theListenerHasEachSendersId() {
    LocalSqs.newQueue("spring-orders");
    try (SqsAsyncClient client = LocalSqs.asyncClient(new TraceSqsInterceptor());
        var spring = new AnnotationConfigApplicationContext()) {
      SqsTemplate template = SqsTemplate.newTemplate(client);
      for (String id : List.of("A", "B")) {
        try (Scope request = Trace.open(id)) {
          template.send(
              to ->
                  to.queue("spring-orders").payload(id).header("x-request-id", Trace.requireId()));
        }
      }
      spring.registerBean(
          "defaultSqsListenerContainerFactory",
          SqsMessageListenerContainerFactory.class,
          () ->
              SqsMessageListenerContainerFactory.builder()
                  .sqsAsyncClient(client)
                  .configure(
                      options ->
                          options
                              .maxDelayBetweenPolls(Duration.ofMillis(100))
                              .pollTimeout(Duration.ofSeconds(1))
                              .listenerShutdownTimeout(Duration.ZERO)
                              .acknowledgementShutdownTimeout(Duration.ZERO))
                  .build());
      spring.register(Orders.class);
      spring.refresh();

      List<String> seen = spring.getBean(Orders.class).seen;
      Patience.await().until(() -> seen.size() == 2);
      assertThat(seen).containsExactlyInAnyOrder("A A", "B B");
    }
  }
}
