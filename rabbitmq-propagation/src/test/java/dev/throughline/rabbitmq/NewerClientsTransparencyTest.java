package dev.throughline.rabbitmq;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchRuntimeException;

import com.rabbitmq.client.amqp.Connection;
import com.rabbitmq.client.amqp.Publisher;
import com.rabbitmq.stream.Environment;
import com.rabbitmq.stream.MessageBuilder;
import com.rabbitmq.stream.OffsetSpecification;
import com.rabbitmq.stream.Producer;
import com.rabbitmq.stream.codec.QpidProtonCodec;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.fixtures.Seen;
import dev.throughline.rabbitmq.Clients.Kind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each scenario runs without us and with us, and the application must see the same. */
class NewerClientsTransparencyTest extends OnRabbitMq4 {
  private static final byte[] BODY = {1, 2};
  private static final UUID KEY = new UUID(1, 2);

  private interface Scenario {
    List<String> play(TraceConfig config) throws Exception;
  }

  private final Set<String> ids = ConcurrentHashMap.newKeySet();

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anAmqpMessageArrivesWholeAndIsConfirmedAsItself(boolean transientMessage) throws Exception {
    sameWithAndWithoutUs(
        config -> {
          String queue = clients.newQueue(Map.of());
          Connection connection = clients.amqp(config);
          Publisher publisher = connection.publisherBuilder().queue(queue).build();
          var message =
              publisher
                  .message(BODY)
                  .messageId(7L)
                  .correlationId(KEY)
                  .subject("s")
                  .contentType("a/b")
                  .priority((byte) 3)
                  .ttl(Duration.ofMinutes(10))
                  .groupSequence(4)
                  .annotation("x-list", List.of(1, "a"))
                  .propertyTimestamp("when", 5)
                  .propertySymbol("symbol", "y")
                  .propertyUnsigned("count", 6)
                  .property("bytes", BODY);
          if (transientMessage) {
            message.durable(false);
          }
          publisher.publish(
              message, got -> seen.note(got.status() + " " + (got.message() == message)));
          seen.note(seen.take(1) + describe(message));
          connection
              .consumerBuilder()
              .queue(queue)
              .messageHandler(
                  (context, got) -> {
                    ids.add(Seen.id());
                    got.removeAnnotation("x-routing-key");
                    got.removeAnnotation(Broker.ID);
                    got.removeProperty("baggage");
                    seen.note(describe(got));
                  })
              .build();
          return seen.take(2);
        });
  }

  @Test
  void anAmqpHandlersFailureDiscardsItsMessageAndOrderHolds() throws Exception {
    sameWithAndWithoutUs(
        config -> {
          String dead = clients.newStream();
          String queue =
              clients.newQueue(
                  Map.of("x-dead-letter-exchange", "", "x-dead-letter-routing-key", dead));
          Clients.Sender sender = clients.sender(Kind.AMQP_1_0, config, queue);
          for (String body : List.of("1", "poison", "3")) {
            sender.send(body, Map.of());
          }
          clients
              .amqp(config)
              .consumerBuilder()
              .queue(queue)
              .messageHandler(
                  (context, got) -> {
                    ids.add(Seen.id());
                    seen.note(Clients.text(got.body()));
                    Integer.parseInt(Clients.text(got.body()));
                    context.accept();
                  })
              .build();
          List<String> notes = seen.take(3);
          clients.replay(Kind.AMQP_1_0, null, dead, (body, headers) -> seen.note("dead " + body));
          notes.addAll(seen.take(1));

          Publisher closed = clients.amqp(config).publisherBuilder().queue(queue).build();
          closed.close();
          notes.add(failureOf(() -> closed.publish(closed.message(), got -> {})));
          return notes;
        });
  }

  /** The AMQP 1.0 client reads it, because the stream client hides the types of values. */
  @ParameterizedTest(name = "Qpid codec {0}")
  @ValueSource(booleans = {false, true})
  void aStreamsMessageArrivesWholeAndIsDeduplicatedAndConfirmedAsItself(boolean qpid)
      throws Exception {
    sameWithAndWithoutUs(
        config -> {
          String stream = clients.newStream();
          Environment environment =
              clients.streamsWith(
                  builder -> {
                    if (qpid) {
                      builder.codec(new QpidProtonCodec());
                    }
                    if (config != null) {
                      RabbitStreamTrace.install(builder, config);
                    }
                  });
          Producer producer = environment.producerBuilder().stream(stream).name("p").build();
          List<String> notes = new ArrayList<>();
          for (long number : List.of(1L, 1L, 2L)) {
            MessageBuilder builder = producer.messageBuilder().publishingId(number).addData(BODY);
            builder.properties().messageId(number).correlationId(KEY).subject("s");
            builder.messageAnnotations().entry("x-theirs", 1);
            builder
                .applicationProperties()
                .entryTimestamp("when", 5)
                .entrySymbol("symbol", "y")
                .entryUnsigned("count", 6)
                .entry("bytes", BODY);
            var message = builder.build();
            producer.send(
                message, got -> seen.note(got.isConfirmed() + " " + (got.getMessage() == message)));
            notes.add(
                seen.take(1)
                    + " "
                    + message.getMessageAnnotations()
                    + message.getApplicationProperties().keySet());
          }
          notes.add("last " + producer.getLastPublishingId());
          var huge = producer.messageBuilder().publishingId(3).addData(new byte[2 << 20]).build();
          notes.add(failureOf(() -> producer.send(huge, got -> {})));
          clients.amqp(config).consumerBuilder().queue(stream).stream()
              .offset(0)
              .builder()
              .messageHandler(
                  (context, got) -> {
                    ids.add(Seen.id());
                    got.removeAnnotation(Broker.ID);
                    got.removeProperty("baggage");
                    seen.note(describe(got).replace(stream, "the stream"));
                  })
              .build();
          notes.addAll(seen.take(2));
          return notes;
        });
  }

  @Test
  void aStreamsConsumerKeepsItsOrderAndStoresTheSameOffset() throws Exception {
    sameWithAndWithoutUs(
        config -> {
          String stream = clients.newStream();
          Clients.Sender sender = clients.sender(Kind.STREAM, config, stream);
          for (int i = 0; i < 5; i++) {
            sender.send("m" + i, Map.of());
          }
          var consumer =
              clients.streams(config).consumerBuilder().stream(stream)
                  .name("c")
                  .offset(OffsetSpecification.first())
                  .autoTrackingStrategy()
                  .messageCountBeforeStorage(5)
                  .builder()
                  .messageHandler(
                      (context, got) -> {
                        ids.add(Seen.id());
                        seen.note(context.offset() + Clients.text(got.getBodyAsBinary()));
                      })
                  .build();
          List<String> notes = seen.take(5);
          notes.add(
              "stored " + await().ignoreExceptions().until(consumer::storedOffset, at -> at > 0));
          return notes;
        });
  }

  private void sameWithAndWithoutUs(Scenario scenario) throws Exception {
    try (Scope a = Trace.open("A")) {
      Trace.put("tenant", "acme");
      List<String> without = scenario.play(null);
      assertThat(ids).containsExactly(Seen.NONE);
      ids.clear();
      assertThat(scenario.play(config)).isNotEmpty().isEqualTo(without);
      assertThat(ids).containsExactly("A");
    }
  }

  private static String failureOf(Runnable call) {
    return catchRuntimeException(call::run).getClass().getName();
  }

  private static String describe(com.rabbitmq.client.amqp.Message message) {
    List<Object> parts =
        new ArrayList<>(
            Arrays.asList(
                Arrays.toString(message.body()),
                message.messageId(),
                message.correlationId(),
                message.subject(),
                message.contentType(),
                message.priority(),
                message.ttl(),
                message.groupSequence(),
                message.durable()));
    BiConsumer<String, Object> add =
        (name, value) -> parts.add(name + ":" + value.getClass().getSimpleName() + "=" + value);
    message.forEachAnnotation(add).forEachProperty(add);
    return parts.toString();
  }
}
