package dev.throughline.frameworks.kafka;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.brokers.KafkaBroker;
import dev.throughline.kafka.KafkaTrace;
import dev.throughline.kafka.TraceConsumerInterceptor;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.cli.ConnectStandalone;
import org.apache.kafka.connect.connector.Task;
import org.apache.kafka.connect.header.Header;
import org.apache.kafka.connect.runtime.Connect;
import org.apache.kafka.connect.runtime.Herder;
import org.apache.kafka.connect.runtime.rest.entities.ConnectorInfo;
import org.apache.kafka.connect.sink.SinkConnector;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.sink.SinkTask;
import org.apache.kafka.connect.storage.StringConverter;
import org.apache.kafka.connect.util.FutureCallback;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class ConnectTrial {
  private static final Map<String, String> TEXT_HEADERS =
      Map.of("header.converter", "org.apache.kafka.connect.storage.StringConverter");

  private static Connect<?> worker;

  /** What the tasks do with a batch. The worker makes them, so they cannot be handed it. */
  private static volatile Consumer<Collection<SinkRecord>> put;

  @RegisterExtension final Shop shop = new Shop();

  private final KafkaProducer<String, String> producer =
      new KafkaProducer<>(shop.producerSettings());
  private final Map<Object, String> idsByValue = new ConcurrentHashMap<>();

  @BeforeAll
  static void startWorker(@TempDir Path folder) {
    Map<String, String> settings = new HashMap<>();
    settings.put("bootstrap.servers", KafkaBroker.shared().bootstrapServers());
    settings.put("listeners", "http://127.0.0.1:0");
    settings.put("plugin.discovery", "service_load");
    settings.put("offset.storage.file.filename", folder.resolve("offsets").toString());
    settings.put("key.converter", StringConverter.class.getName());
    settings.put("value.converter", StringConverter.class.getName());
    settings.put("consumer.interceptor.classes", TraceConsumerInterceptor.class.getName());
    settings.put("consumer.max.poll.records", "25");
    settings.put("consumer.fetch.max.wait.ms", "50");
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    try {
      worker = new ConnectStandalone().startConnect(settings);
    } finally {
      Thread.currentThread().setContextClassLoader(loader);
    }
  }

  @AfterAll
  static void stopWorker() {
    worker.stop();
  }

  @AfterEach
  void stop() throws Exception {
    var deleted = new FutureCallback<Herder.Created<ConnectorInfo>>();
    worker.herder().deleteConnectorConfig(shop.orders, deleted);
    deleted.get();
    producer.close();
  }

  @Test
  void withConfigurationAlone() throws Exception {
    start(shop.orders, Map.of(), records -> records.forEach(this::bill));

    shop.expectRightOnlyAt();
    shop.expectAdviceFor("Kafka Connect");
  }

  @Test
  void withTheRecipe() throws Exception {
    start(shop.orders, TEXT_HEADERS, records -> recipe(records, this::bill));

    shop.expectAllRight();
  }

  @Test
  void anIdOfDigitsIsKept() throws Exception {
    assertThat(idInTheTask("0012", TEXT_HEADERS)).isEqualTo("0012");
  }

  @Test
  void theDefaultConverterCostsAnIdOfDigitsAndGivesNoOtherRequestsId() throws Exception {
    assertThat(idInTheTask("0012", Map.of())).isNotIn("0012", "12");
  }

  @Test
  void theDefaultConverterMakesANumberOfAnIdOfDigits() throws Exception {
    Trace.callWithId("0012", () -> producer.send(new ProducerRecord<>(shop.invoices, ""))).get();
    Queue<Object> ids = new ConcurrentLinkedQueue<>();

    start(
        shop.invoices,
        Map.of(),
        records ->
            records.forEach(
                record -> ids.add(record.headers().lastWithName("x-request-id").value())));

    await().untilAsserted(() -> assertThat(ids).containsExactly((byte) 12));
  }

  private static void recipe(Collection<SinkRecord> records, Consumer<SinkRecord> handler) {
    for (SinkRecord record : records) {
      Map<String, String> headers = new HashMap<>();
      for (Header header : record.headers()) {
        if (header.value() instanceof String text) {
          headers.put(header.key(), text);
        }
      }
      try (Scope scope = KafkaTrace.open(record.topic(), headers)) {
        handler.accept(record);
      }
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The shop waits for what is sent.
  private void bill(SinkRecord record) {
    producer.send(shop.billOrGiveUp((String) record.value()));
  }

  private String idInTheTask(String id, Map<String, String> converter) throws Exception {
    Trace.callWithId(id, () -> producer.send(new ProducerRecord<>(shop.invoices, id))).get();
    start(
        shop.invoices,
        converter,
        records -> recipe(records, record -> idsByValue.put(record.value(), Trace.currentId())));
    await().until(() -> idsByValue.containsKey(id));
    return idsByValue.get(id);
  }

  private void start(String topic, Map<String, String> more, Consumer<Collection<SinkRecord>> task)
      throws Exception {
    put = task;
    Map<String, String> settings = new HashMap<>(more);
    settings.put("name", shop.orders);
    settings.put("connector.class", Sink.class.getName());
    settings.put("topics", topic);
    var created = new FutureCallback<Herder.Created<ConnectorInfo>>();
    worker.herder().putConnectorConfig(shop.orders, settings, false, created);
    created.get();
  }

  public static final class Sink extends SinkConnector {
    @Override
    public String version() {
      return "1";
    }

    @Override
    public ConfigDef config() {
      return new ConfigDef();
    }

    @Override
    public Class<? extends Task> taskClass() {
      return BillingTask.class;
    }

    @Override
    public List<Map<String, String>> taskConfigs(int tasks) {
      return Collections.nCopies(tasks, Map.of());
    }

    @Override
    public void start(Map<String, String> settings) {}

    @Override
    public void stop() {}
  }

  public static final class BillingTask extends SinkTask {
    @Override
    public String version() {
      return "1";
    }

    @Override
    public void put(Collection<SinkRecord> records) {
      put.accept(records);
    }

    @Override
    public void start(Map<String, String> settings) {}

    @Override
    public void stop() {}
  }
}
