package dev.throughline.frameworks.kafka;

import static dev.throughline.frameworks.kafka.Place.DEAD_LETTER;
import static dev.throughline.frameworks.kafka.Place.HANDLER;
import static dev.throughline.frameworks.kafka.Place.SENT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Scope;
import dev.throughline.fixtures.LogLines;
import dev.throughline.internal.foreign.Name;
import dev.throughline.kafka.KafkaTrace;
import dev.throughline.kafka.TraceRecordInterceptor;
import dev.throughline.kafka.internal.foreign.KafkaNames;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.kafka.core.DefaultKafkaConsumerFactory;
import org.springframework.kafka.core.DefaultKafkaProducerFactory;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.listener.BatchListenerFailedException;
import org.springframework.kafka.listener.BatchMessageListener;
import org.springframework.kafka.listener.ConcurrentMessageListenerContainer;
import org.springframework.kafka.listener.ConsumerRecordRecoverer;
import org.springframework.kafka.listener.ContainerProperties;
import org.springframework.kafka.listener.DeadLetterPublishingRecoverer;
import org.springframework.kafka.listener.DefaultErrorHandler;
import org.springframework.kafka.listener.MessageListener;
import org.springframework.util.backoff.FixedBackOff;

/** Spring Kafka without the starter. After a failure it either seeks back or keeps the records. */
class SpringKafkaTrial {
  @RegisterExtension final Shop shop = new Shop();

  private final DefaultKafkaProducerFactory<String, String> producers =
      new DefaultKafkaProducerFactory<>(shop.producerSettings());
  private final KafkaTemplate<String, String> template = new KafkaTemplate<>(producers);
  private final ConcurrentMessageListenerContainer<String, String> container =
      new ConcurrentMessageListenerContainer<>(
          new DefaultKafkaConsumerFactory<>(shop.consumerSettings()),
          new ContainerProperties(shop.orders));
  private final DeadLetterPublishingRecoverer deadLetters =
      new DeadLetterPublishingRecoverer(
          template, (record, failure) -> new TopicPartition(shop.deadLetters, -1));

  @AfterEach
  void stop() {
    container.stop();
    producers.destroy();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void recordListenerWithConfigurationAlone(boolean seek) {
    start((MessageListener<String, String>) this::bill, this::recover, seek);

    if (seek) {
      shop.expectRightOnlyAt(HANDLER, SENT, DEAD_LETTER);
    } else {
      shop.expectRightAtLeastAt(DEAD_LETTER);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void recordListenerWithTheRecipe(boolean seek) {
    container.setRecordInterceptor(new TraceRecordInterceptor<>());
    start((MessageListener<String, String>) this::bill, this::recover, seek);

    shop.expectAllRight();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void batchListenerWithConfigurationAlone(boolean seek) {
    BatchMessageListener<String, String> listener = records -> records.forEach(this::billInBatch);
    start(listener, this::recover, seek);

    shop.expectRightOnlyAt(DEAD_LETTER);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void batchListenerWithTheRecipe(boolean seek) {
    BatchMessageListener<String, String> listener =
        records -> KafkaTrace.forEach(records, this::billInBatch);
    ConsumerRecordRecoverer recoverer =
        (record, failure) -> {
          try (Scope scope = KafkaTrace.open(record)) {
            recover(record, failure);
          }
        };
    start(listener, recoverer, seek);

    shop.expectAllRight();
  }

  static List<Name> names() {
    return KafkaNames.SPRING.names();
  }

  @ParameterizedTest
  @MethodSource("names")
  void withoutOneOfSpringsNamesARecordListenerHasNoId(Name name) throws Exception {
    KafkaNames.SPRING.takeAway(name);
    try (LogLines log = new LogLines()) {
      start((MessageListener<String, String>) this::bill, this::recover, true);

      shop.expectRightOnlyAt(DEAD_LETTER);
      assertThat(log.containing("cannot use " + name)).hasSize(1);
    } finally {
      KafkaNames.SPRING.takeAway(null);
    }
  }

  private void start(Object listener, ConsumerRecordRecoverer recoverer, boolean seek) {
    var errors = new DefaultErrorHandler(recoverer, new FixedBackOff(0, 1));
    errors.setSeekAfterError(seek);
    container.setCommonErrorHandler(errors);
    container.setConcurrency(2);
    container.getContainerProperties().setPollTimeout(100);
    container.setupMessageListener(listener);
    container.start();
  }

  private void bill(ConsumerRecord<String, String> record) {
    template.send(shop.bill(record.value())).join();
  }

  private void billInBatch(ConsumerRecord<String, String> record) {
    try {
      bill(record);
    } catch (IllegalStateException failure) {
      throw new BatchListenerFailedException("Cannot bill", failure, record);
    }
  }

  private void recover(ConsumerRecord<?, ?> record, Exception failure) {
    shop.giveUp((String) record.value());
    deadLetters.accept(record, failure);
  }
}
