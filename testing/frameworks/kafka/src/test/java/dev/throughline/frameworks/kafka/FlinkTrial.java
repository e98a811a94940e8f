package dev.throughline.frameworks.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.throughline.Scope;
import dev.throughline.kafka.KafkaTrace;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class FlinkTrial {
  private static final String LOOPBACK = "127.0.0.1";
  private static final int PARALLELISM = 2;

  /** Static, because Flink serializes its functions. */
  private static volatile Shop shop;

  @RegisterExtension final Shop thisTestsShop = new Shop();

  private MiniCluster cluster;

  public record Element(String topic, Map<String, byte[]> headers, String value) {
    static Element of(String topic, Headers headers, String value) {
      Map<String, byte[]> copy = new HashMap<>();
      headers.forEach(header -> copy.put(header.key(), header.value()));
      return new Element(topic, copy, value);
    }
  }

  @AfterEach
  void stop() throws Exception {
    cluster.close();
  }

  @Test
  void withConfigurationAlone() throws Exception {
    start(
        order -> {
          var result = shop.billOrGiveUp(order.value());
          return Element.of(result.topic(), result.headers(), result.value());
        });

    shop.expectRightOnlyAt();
    shop.expectAdviceFor("Flink");
  }

  @Test
  void withTheRecipe() throws Exception {
    MapFunction<Element, Element> bill =
        order -> {
          try (Scope scope = KafkaTrace.open(order.topic(), order.headers())) {
            var result = KafkaTrace.stamp(shop.billOrGiveUp(order.value()));
            return Element.of(result.topic(), result.headers(), result.value());
          }
        };
    start(bill);

    shop.expectAllRight();
  }

  private void start(MapFunction<Element, Element> function) throws Exception {
    shop = thisTestsShop;
    var source =
        KafkaSource.<Element>builder()
            .setProperties(withoutSerializers(shop.consumerSettings()))
            .setTopics(shop.orders)
            .setDeserializer(new Reader())
            .build();
    var sink =
        KafkaSink.<Element>builder()
            .setKafkaProducerConfig(withoutSerializers(shop.producerSettings()))
            .setRecordSerializer(new Writer())
            .build();
    var job = new StreamExecutionEnvironment(new Configuration()).setParallelism(PARALLELISM);
    // Each rebalance serializes the elements, and hands them to other threads.
    job.fromSource(source, WatermarkStrategy.noWatermarks(), "orders")
        .rebalance()
        .map(function)
        .rebalance()
        .sinkTo(sink);

    cluster = new MiniCluster(onLoopback());
    cluster.start();
    cluster.submitJob(job.getStreamGraph().getJobGraph()).get();
  }

  private static MiniClusterConfiguration onLoopback() {
    return new MiniClusterConfiguration.Builder()
        .setConfiguration(
            Configuration.fromMap(
                Map.of(
                    "rest.address", LOOPBACK,
                    "rest.bind-address", LOOPBACK,
                    "rest.bind-port", "0",
                    "jobmanager.rpc.address", LOOPBACK,
                    "jobmanager.bind-host", LOOPBACK,
                    "taskmanager.host", LOOPBACK,
                    "taskmanager.bind-host", LOOPBACK)))
        .setCommonBindAddress(LOOPBACK)
        .setNumSlotsPerTaskManager(PARALLELISM)
        .build();
  }

  /** Flink's clients deal in bytes. */
  private static Properties withoutSerializers(Map<String, Object> settings) {
    settings.keySet().removeIf(key -> key.endsWith("serializer"));
    Properties properties = new Properties();
    Shop.asText(settings).forEach(properties::setProperty);
    return properties;
  }

  private static final class Reader implements KafkaRecordDeserializationSchema<Element> {
    private static final long serialVersionUID = 1;

    @Override
    public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<Element> out) {
      out.collect(Element.of(record.topic(), record.headers(), new String(record.value(), UTF_8)));
    }

    @Override
    public TypeInformation<Element> getProducedType() {
      return TypeInformation.of(Element.class);
    }
  }

  private static final class Writer implements KafkaRecordSerializationSchema<Element> {
    private static final long serialVersionUID = 1;

    @Override
    public ProducerRecord<byte[], byte[]> serialize(
        Element element, KafkaSinkContext context, Long timestamp) {
      var record =
          new ProducerRecord<byte[], byte[]>(element.topic(), element.value().getBytes(UTF_8));
      element.headers().forEach(record.headers()::add);
      return record;
    }
  }
}
