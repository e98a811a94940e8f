package dev.throughline.frameworks.kafka;

import static dev.throughline.frameworks.kafka.Place.DEAD_LETTER;
import static dev.throughline.frameworks.kafka.Place.HANDLER;
import static dev.throughline.frameworks.kafka.Place.SENT;

import dev.throughline.kafka.TraceConsumerInterceptor;
import dev.throughline.kafka.TraceProcessorWrapper;
import dev.throughline.kafka.TraceProducerInterceptor;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyConfig;
import org.apache.kafka.streams.errors.ErrorHandlerContext;
import org.apache.kafka.streams.errors.LogAndContinueProcessingExceptionHandler;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class KafkaStreamsTrial {
  @RegisterExtension final Shop shop = new Shop();
  @TempDir Path state;

  private final Map<String, Object> settings = new HashMap<>();
  private KafkaStreams streams;

  @BeforeEach
  void configure() {
    settings.put("application.id", shop.orders);
    settings.put("bootstrap.servers", shop.servers);
    settings.put("state.dir", state.toString());
    settings.put("num.stream.threads", 2);
    settings.put("default.key.serde", Serdes.StringSerde.class);
    settings.put("default.value.serde", Serdes.StringSerde.class);
    settings.put("processing.exception.handler", GiveUp.class);
    settings.put("errors.dead.letter.queue.topic.name", shop.deadLetters);
    settings.put("consumer.interceptor.classes", TraceConsumerInterceptor.class.getName());
    settings.put("producer.interceptor.classes", TraceProducerInterceptor.class.getName());
    settings.put("shop", shop);
  }

  @AfterEach
  void stop() {
    streams.close();
  }

  @Test
  void withConfigurationAlone() {
    start(new StreamsBuilder());

    shop.expectRightOnlyAt(SENT, DEAD_LETTER);
  }

  @Test
  void withTheRecipe() {
    settings.put("processor.wrapper.class", TraceProcessorWrapper.class);
    var builder = new StreamsBuilder(new TopologyConfig(new StreamsConfig(settings)));
    start(builder);

    shop.expectRightOnlyAt(HANDLER, SENT, DEAD_LETTER);
  }

  private void start(StreamsBuilder builder) {
    builder.<String, String>stream(shop.orders)
        .mapValues(order -> shop.bill(order).value())
        .to(shop.invoices);
    streams = new KafkaStreams(builder.build(), new StreamsConfig(settings));
    streams.start();
  }

  /** Streams writes the dead letter. */
  public static final class GiveUp extends LogAndContinueProcessingExceptionHandler {
    private Shop shop;

    @Override
    public void configure(Map<String, ?> settings) {
      super.configure(settings);
      shop = (Shop) settings.get("shop");
    }

    @Override
    public Response handleError(
        ErrorHandlerContext context, Record<?, ?> record, Exception failure) {
      shop.giveUp((String) record.value());
      return super.handleError(context, record, failure);
    }
  }
}
