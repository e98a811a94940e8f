package dev.throughline.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.throughline.Trace;
import dev.throughline.fixtures.Seen;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.amqp.rabbit.annotation.Queue;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.amqp.rabbit.config.ContainerCustomizer;
import org.springframework.amqp.rabbit.config.SimpleRabbitListenerContainerFactory;
import org.springframework.amqp.rabbit.core.RabbitTemplate;
import org.springframework.amqp.rabbit.listener.SimpleMessageListenerContainer;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.kafka.annotation.KafkaHandler;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.config.ConcurrentKafkaListenerContainerFactory;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.listener.KafkaListenerErrorHandler;
import org.springframework.messaging.handler.annotation.SendTo;
import reactor.core.publisher.Mono;

/** Listeners that answer later, from factories that the application tunes after we have. */
class LateRepliesTest {
  private static final Map<String, CompletableFuture<String>> ANSWERS = new ConcurrentHashMap<>();
  private static App app;

  private static CompletableFuture<String> answerTo(String question) {
    return ANSWERS.computeIfAbsent(question, key -> new CompletableFuture<>());
  }

  static class Tuning {
    @Bean
    InitializingBean tune(
        ConcurrentKafkaListenerContainerFactory<?, ?> kafka,
        SimpleRabbitListenerContainerFactory rabbit) {
      return () -> {
        kafka.setContainerCustomizer(container -> container.setConcurrency(1));
        rabbit.setContainerCustomizer(prefetchOfSeven());
      };
    }

    /** A lambda would name the containers' interface, whose package differs in Boot 3 and 4. */
    @SuppressWarnings("unchecked")
    private static ContainerCustomizer<SimpleMessageListenerContainer> prefetchOfSeven() {
      return (ContainerCustomizer<SimpleMessageListenerContainer>)
          Proxy.newProxyInstance(
              Tuning.class.getClassLoader(),
              new Class<?>[] {ContainerCustomizer.class},
              (proxy, configure, arguments) -> {
                ((SimpleMessageListenerContainer) arguments[0]).setPrefetchCount(7);
                return null;
              });
    }

    @Bean
    KafkaListenerErrorHandler apology() {
      return (message, failure) -> "sorry";
    }
  }

  static class Listeners {
    private final Seen seen;

    Listeners(Seen seen) {
      this.seen = seen;
    }

    @KafkaListener(topics = "${name}-future", groupId = "${name}-future", errorHandler = "apology")
    @SendTo("${name}")
    CompletableFuture<String> kafkaFuture(String question) {
      return answerTo(question);
    }

    @KafkaListener(topics = "${name}-mono", groupId = "${name}-mono")
    @SendTo("${name}")
    Mono<String> kafkaMono(String question) {
      return Mono.fromFuture(answerTo(question));
    }

    @RabbitListener(queuesToDeclare = @Queue("${name}-future"), ackMode = "MANUAL")
    @SendTo("${name}")
    CompletableFuture<String> rabbitFuture(String question) {
      return answerTo(question);
    }

    @RabbitListener(queuesToDeclare = @Queue("${name}-mono"), ackMode = "MANUAL")
    @SendTo("${name}")
    Mono<String> rabbitMono(String question) {
      return Mono.fromFuture(answerTo(question));
    }

    @KafkaListener(topics = "${name}", groupId = "${name}")
    @RabbitListener(queuesToDeclare = @Queue("${name}"))
    void reply(String answer) {
      seen.at(answer);
    }
  }

  @KafkaListener(topics = "${name}-class", groupId = "${name}-class")
  static class ByType {
    @KafkaHandler
    @SendTo("${name}")
    CompletableFuture<String> text(String question) {
      return answerTo(question);
    }
  }

  @BeforeAll
  static void start() {
    app =
        App.start(
            "none",
            List.of(Tuning.class, Listeners.class, ByType.class),
            App.withBrokers("spring.kafka.consumer.properties.metadata.max.age.ms=200"));
  }

  @AfterAll
  static void stop() {
    app.close();
  }

  @ParameterizedTest
  @CsvSource({"kafka,future", "kafka,mono", "kafka,class", "rabbit,future", "rabbit,mono"})
  void aReplyHasItsQuestionsIdWhoeverCompletesIt(String broker, String kind) throws Exception {
    CompletableFuture<String> first = ask(broker, kind, "A");
    Trace.runWithId("other", () -> first.complete("first"));
    ask(broker, kind, "B").complete("second");

    assertThat(app.seen().take(2)).containsExactlyInAnyOrder("first=A", "second=B");
  }

  @Test
  void soHasTheErrorHandlersReply() throws Exception {
    CompletableFuture<String> answer = ask("kafka", "future", "C");

    Trace.runWithId("other", () -> answer.completeExceptionally(new IllegalStateException()));

    assertThat(app.seen().take(1)).containsExactly("sorry=C");
  }

  @SuppressWarnings("unchecked")
  private static CompletableFuture<String> ask(String broker, String kind, String id) {
    String destination = app.property("name") + "-" + kind;
    String question = broker + kind + id;
    try (var scope = Trace.open(id)) {
      if (broker.equals("kafka")) {
        app.bean(KafkaTemplate.class).send(destination, question).join();
      } else {
        app.bean(RabbitTemplate.class).convertAndSend(destination, question);
      }
    }
    CompletableFuture<String> answer = answerTo(question);
    await().atMost(Duration.ofSeconds(30)).until(() -> answer.getNumberOfDependents() > 0);
    return answer;
  }
}
