package dev.throughline.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Trace;
import dev.throughline.fixtures.Seen;
import dev.throughline.kafka.KafkaTrace;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.listener.DeadLetterPublishingRecoverer;
import org.springframework.kafka.listener.DefaultErrorHandler;
import org.springframework.kafka.listener.RecordInterceptor;
import org.springframework.util.backoff.FixedBackOff;

/** Public, because Kafka makes its interceptor. */
public class KafkaTest {
  private static App app;

  /** The application's own interceptor class. */
  public static final class Own implements ProducerInterceptor<String, String> {
    @Override
    public ProducerRecord<String, String> onSend(ProducerRecord<String, String> record) {
      record.headers().add("own", new byte[0]);
      return record;
    }

    @Override
    public void onAcknowledgement(RecordMetadata metadata, Exception failure) {}

    @Override
    public void configure(Map<String, ?> settings) {}

    @Override
    public void close() {}
  }

  static class Listeners {
    private final Seen seen;

    Listeners(Seen seen) {
      this.seen = seen;
    }

    @Bean
    RecordInterceptor<Object, Object> ownInterceptor() {
      return (ConsumerRecord<Object, Object> record, Consumer<Object, Object> consumer) -> {
        if (record.value().equals("skipped")) {
          seen.at("skipped");
          return null;
        }
        return record;
      };
    }

    @Bean
    DefaultErrorHandler errorHandler(KafkaTemplate<?, ?> template) {
      var deadLetters =
          new DeadLetterPublishingRecoverer(
              template,
              (record, failure) -> {
                seen.at("recovering");
                return new TopicPartition(record.topic() + "-dead", 0);
              });
      return new DefaultErrorHandler(deadLetters, new FixedBackOff(0, 1));
    }

    @KafkaListener(topics = "${name}", groupId = "${name}")
    void single(ConsumerRecord<String, String> record) {
      seen.at(record.value() + " " + (record.headers().lastHeader("own") != null));
      if (record.value().equals("poison")) {
        throw new IllegalArgumentException();
      }
    }

    @KafkaListener(topics = "${name}-dead", groupId = "${name}-dead", batch = "true")
    void batch(List<ConsumerRecord<String, String>> records) {
      seen.at("batch");
      KafkaTrace.forEach(records, record -> seen.at("dead " + record.value()));
    }
  }

  @BeforeAll
  static void start() {
    app =
        App.start(
            "none",
            List.of(Listeners.class),
            App.withBrokers(
                "spring.kafka.producer.properties.interceptor.classes=" + Own.class.getName(),
                "spring.kafka.consumer.properties.metadata.max.age.ms=200"));
  }

  @AfterAll
  static void stop() {
    app.close();
  }

  @SuppressWarnings("unchecked")
  private static CompletableFuture<?> send(String id, String value) {
    return Trace.callWithId(
        id, () -> app.bean(KafkaTemplate.class).send(app.property("name"), value));
  }

  @Test
  void listenersHaveTheSendersIdAndTheUsersInterceptorsStillRun() throws Exception {
    send("A", "first").get();
    send("B", "skipped").get();
    send("C", "last").get();
    assertThat(app.seen().take(3)).containsExactly("first true=A", "skipped=B", "last true=C");
  }

  @Test
  void retriesTheErrorHandlerAndTheDeadLetterHaveTheFailedRecordsId() throws Exception {
    CompletableFuture.allOf(send("A", "poison"), send("B", "next")).get();
    assertThat(app.seen().take(6))
        .containsExactlyInAnyOrder(
            "poison true=A",
            "poison true=A",
            "recovering=A",
            "next true=B",
            "batch=none",
            "dead poison=A");
  }
}
