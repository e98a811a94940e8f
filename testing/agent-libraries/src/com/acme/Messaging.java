package com.acme;

import com.google.common.eventbus.AsyncEventBus;
import com.google.common.eventbus.EventBus;
import com.google.common.eventbus.Subscribe;
import com.lmax.disruptor.BatchEventProcessorBuilder;
import com.lmax.disruptor.EventHandler;
import com.lmax.disruptor.RingBuffer;
import dev.throughline.Trace;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.AbstractAppender;
import org.apache.logging.log4j.core.async.AsyncLoggerContext;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.pekko.actor.AbstractActor;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.Props;
import org.slf4j.LoggerFactory;

/** Libraries that pass messages. Each message is the id of the request that sent it. */
final class Messaging {
  private Messaging() {}

  static void disruptor() throws Exception {
    Row row = new Row("Disruptor", RingBuffer.class, "a processor that a request submitted");
    RingBuffer<StringBuilder> ring = RingBuffer.createMultiProducer(StringBuilder::new, 256);
    EventHandler<StringBuilder> handler = (event, place, last) -> row.worksFor(event.toString());
    Runnable processor = new BatchEventProcessorBuilder().build(ring, ring.newBarrier(), handler);
    Requests.another(() -> Executors.newSingleThreadExecutor().submit(processor));
    Requests.overlap(id -> ring.publishEvent((event, place) -> event.append(id)));
  }

  private record Listener(Row row, int number) {
    @Subscribe
    void on(String id) {
      row.worksFor(id);
    }
  }

  static void eventBus() throws Exception {
    Row row = new Row("Guava", EventBus.class, "two listeners of an `AsyncEventBus`");
    row.expect(2 * Requests.COUNT);
    EventBus bus = new AsyncEventBus(Executors.newCachedThreadPool());
    bus.register(new Listener(row, 1));
    bus.register(new Listener(row, 2));
    Requests.overlap(bus::post);
  }

  static void kafka() throws Exception {
    String name = "Kafka, `group.protocol=consumer`";
    Row each = new Row(name, KafkaConsumer.class, "a loop over the records");
    Row whole = new Row(name, KafkaConsumer.class, "the batch, in a task that a request submitted");
    String broker = System.getProperty("broker");
    String topic = "orders-" + UUID.randomUUID();
    Map<String, Object> settings = Map.of("bootstrap.servers", broker);
    try (var producer =
        new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
      Requests.overlap(id -> producer.send(new ProducerRecord<>(topic, id)).get());
    }
    ExecutorService pool = Executors.newSingleThreadExecutor();
    Requests.another(() -> pool.submit(() -> consume(broker, topic, each, whole))).get();
  }

  private static void consume(String broker, String topic, Row each, Row whole) {
    Map<String, Object> settings =
        Map.of(
            "bootstrap.servers",
            broker,
            "group.id",
            topic,
            "group.protocol",
            "consumer",
            "auto.offset.reset",
            "earliest");
    try (var consumer =
        new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
      consumer.subscribe(List.of(topic));
      for (int polls = 0, read = 0; polls < 300 && read < Requests.COUNT; polls++) {
        var records = consumer.poll(Duration.ofMillis(200));
        String ofBatch = Trace.currentId();
        for (var record : records) {
          each.worksFor(record.value());
          whole.saw(record.value(), ofBatch);
          read++;
        }
      }
    }
  }

  private static final class Clerk extends AbstractActor {
    private final Row row;

    Clerk(Row row) {
      this.row = row;
    }

    @Override
    public Receive createReceive() {
      return receiveBuilder().match(String.class, row::worksFor).build();
    }
  }

  static void pekko() throws Exception {
    Row row = new Row("Pekko", ActorSystem.class, "an actor that requests share");
    Props props = Props.create(Clerk.class, () -> new Clerk(row));
    ActorRef clerk = Requests.another(() -> ActorSystem.create().actorOf(props));
    Requests.overlap(id -> clerk.tell(id, ActorRef.noSender()));
  }

  static void log4j2() throws Exception {
    Row row = new Row("Log4j2", LoggerContext.class, "a pool task's line, through an async logger");
    AbstractAppender appender =
        new AbstractAppender("rows", null, null, false, null) {
          @Override
          public void append(LogEvent line) {
            row.saw(
                line.getMessage().getFormattedMessage(),
                line.getContextData().getValue("requestId"));
          }
        };
    appender.start();
    LoggerConfig orders = new LoggerConfig("orders", Level.INFO, false);
    orders.addAppender(appender, null, null);
    var context = (AsyncLoggerContext) LoggerContext.getContext(false);
    context.getConfiguration().addLogger("orders", orders);
    context.updateLoggers();
    ExecutorService pool = Executors.newFixedThreadPool(4);
    Requests.overlap(id -> pool.execute(() -> LoggerFactory.getLogger("orders").info(id)));
  }
}
