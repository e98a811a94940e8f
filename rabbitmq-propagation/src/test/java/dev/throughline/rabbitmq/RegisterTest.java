package dev.throughline.rabbitmq;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.rabbitmq.client.amqp.Connection;
import com.rabbitmq.client.amqp.Publisher;
import com.rabbitmq.stream.Message;
import com.rabbitmq.stream.Producer;
import com.rabbitmq.stream.codec.QpidProtonCodec;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.fixtures.MissingNames;
import dev.throughline.fixtures.Seen;
import dev.throughline.internal.foreign.Part;
import dev.throughline.rabbitmq.Clients.Kind;
import dev.throughline.rabbitmq.internal.foreign.RabbitNames;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.amqp.core.BatchMessageListener;
import org.springframework.amqp.rabbitmq.client.listener.RabbitAmqpListenerContainer;

class RegisterTest {
  @Test
  void everyNameIsInTheseVersions() {
    assertThat(MissingNames.resolve(RabbitNames.REGISTER)).isEqualTo(RabbitNames.REGISTER.parts());
  }

  @Nested
  class WithoutAName extends OnRabbitMq4 {
    @Test
    void anAmqp10MessageIsSentAsItIs() throws Exception {
      String stream = clients.newStream();
      clients.replay(Kind.STREAM, null, stream, (body, headers) -> seen.note(body + headers));

      MissingNames.withoutEach(
          RabbitNames.COPIES,
          () -> {
            Clients.Sender sender = clients.sender(Kind.AMQP_1_0, config, stream);
            try (Scope a = Trace.open("A")) {
              sender.send("body", Map.of("theirs", "1"));
            }
            assertThat(next()).startsWith("body").contains("theirs=1").doesNotContain(Broker.ID);
          });
    }

    @Test
    void anIdThatIsNotAStringIsNotRead() throws Exception {
      String stream = clients.newStream();
      Publisher publisher = clients.amqp(null).publisherBuilder().queue(stream).build();
      clients.replay(Kind.AMQP_1_0, config, stream, (body, headers) -> seen.note(Seen.id()));

      MissingNames.withoutEach(
          RabbitNames.VALUES,
          () -> {
            publisher.publish(
                publisher.message(new byte[1]).property(Broker.ID, "text"), done -> {});
            assertThat(next()).isEqualTo("text");
            publisher.publish(
                publisher.message(new byte[1]).propertySymbol(Broker.ID, "symbol"), done -> {});
            assertThat(next()).isNotIn("text", "symbol");
          });
    }

    @Test
    void springsBatchHasNoId() {
      Connection connection = clients.amqp(config);
      MissingNames.withoutEach(
          RabbitNames.BATCHES,
          () -> {
            String queue = clients.newQueue(Map.of());
            Publisher publisher = connection.publisherBuilder().queue(queue).build();
            for (String id : List.of("A", "B")) {
              Trace.runWithId(
                  id, () -> publisher.publish(publisher.message(new byte[1]), done -> {}));
            }
            var container = new RabbitAmqpListenerContainer(() -> connection);
            container.setQueueNames(queue);
            container.setBatchSize(2);
            container.setupMessageListener(
                (BatchMessageListener) batch -> seen.at("" + batch.size()));
            container.afterPropertiesSet();
            container.start();
            try {
              assertThat(next()).isEqualTo("2=" + Seen.NONE);
            } finally {
              container.destroy();
            }
          });
    }

    @Test
    void aStreamsMessageIsSentAsItIs() {
      String stream = clients.newStream();
      clients
          .amqp(null)
          .consumerBuilder()
          .queue(stream)
          .messageHandler(
              (context, message) -> {
                Map<String, Object> headers = new TreeMap<>();
                message.forEachAnnotation(headers::put).forEachProperty(headers::put);
                headers
                    .keySet()
                    .removeAll(List.of("x-stream-offset", "x-exchange", "x-routing-key"));
                seen.note(headers.keySet() + " " + headers.get("kind").getClass().getSimpleName());
                context.accept();
              })
          .build();

      for (Part part :
          List.of(
              RabbitNames.CODECS,
              RabbitNames.QPID_MESSAGES,
              RabbitNames.SWIFT_MESSAGES,
              RabbitNames.QPID_PROPERTIES)) {
        MissingNames.withoutEach(
            part, () -> assertThat(sendWithQpid(stream)).isEqualTo("[kind] Symbol"));
      }
    }

    private String sendWithQpid(String stream) throws InterruptedException {
      Producer producer =
          clients
              .streamsWith(
                  builder ->
                      RabbitStreamTrace.install(builder.codec(new QpidProtonCodec()), config))
              .producerBuilder()
              .stream(stream)
              .build();
      Message message =
          producer
              .messageBuilder()
              .addData("body".getBytes(UTF_8))
              .applicationProperties()
              .entrySymbol("kind", "order")
              .messageBuilder()
              .build();
      try (Scope a = Trace.open("A")) {
        Trace.put("tenant", "acme");
        producer.send(message, status -> {});
      }
      return next();
    }

    private String next() throws InterruptedException {
      return seen.take(1).get(0);
    }
  }
}
