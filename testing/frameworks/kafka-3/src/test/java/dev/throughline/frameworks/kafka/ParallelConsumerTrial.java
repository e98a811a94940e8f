package dev.throughline.frameworks.kafka;

import dev.throughline.Scope;
import dev.throughline.kafka.KafkaTrace;
import io.confluent.parallelconsumer.ParallelConsumerOptions;
import io.confluent.parallelconsumer.ParallelStreamProcessor;
import io.confluent.parallelconsumer.PollContext;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ParallelConsumerTrial {
  @RegisterExtension final Shop shop = new Shop();

  private ParallelStreamProcessor<String, String> processor;

  @BeforeEach
  void subscribe() {
    processor =
        ParallelStreamProcessor.createEosStreamProcessor(
            ParallelConsumerOptions.<String, String>builder()
                .consumer(new KafkaConsumer<>(shop.consumerSettings()))
                .producer(new KafkaProducer<>(shop.producerSettings()))
                .maxConcurrency(8)
                .retryDelayProvider(record -> Duration.ofMillis(10))
                .build());
    processor.subscribe(List.of(shop.orders));
  }

  @AfterEach
  void stop() {
    processor.close();
  }

  @Test
  void withConfigurationAlone() {
    processor.pollAndProduce(this::handle);

    shop.expectRightOnlyAt();
  }

  @Test
  void withTheRecipe() {
    processor.pollAndProduce(
        poll -> {
          try (Scope scope = KafkaTrace.open(poll.getSingleConsumerRecord())) {
            return KafkaTrace.stamp(handle(poll));
          }
        });

    shop.expectAllRight();
  }

  /** The framework retries for ever, so it is the handler that gives up. */
  private ProducerRecord<String, String> handle(PollContext<String, String> poll) {
    return poll.getSingleRecord().getNumberOfFailedAttempts() < 2
        ? shop.bill(poll.value())
        : shop.giveUp(poll.value());
  }
}
