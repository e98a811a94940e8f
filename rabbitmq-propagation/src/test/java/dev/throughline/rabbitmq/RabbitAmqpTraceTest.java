package dev.throughline.rabbitmq;

import static dev.throughline.fixtures.Patience.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.rabbitmq.client.amqp.Connection;
import com.rabbitmq.client.amqp.Consumer.MessageHandler;
import com.rabbitmq.client.amqp.Message;
import com.rabbitmq.client.amqp.ObservationCollector;
import com.rabbitmq.client.amqp.Publisher;
import com.rabbitmq.client.amqp.Requester;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.fixtures.Hops;
import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import dev.throughline.rabbitmq.Clients.Kind;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class RabbitAmqpTraceTest extends OnRabbitMq4 {
  @Test
  void oneMessageThatManyRequestsSendAtOnceArrivesAsEach() throws Exception {
    String stream = clients.newStream();
    Publisher publisher = clients.amqp(config).publisherBuilder().queue(stream).build();
    Message shared = publisher.message(new byte[1]).property("theirs", 1);
    Seen confirmed = new Seen();

    Clients.concurrently(
        1_000, id -> publisher.publish(shared, outcome -> confirmed.note(Seen.id())));

    clients.replay(Kind.AMQP_1_0, config, stream, (body, headers) -> seen.note(Clients.context()));
    assertThat(Set.copyOf(seen.take(1_000))).isEqualTo(Set.copyOf(Clients.contexts(1_000)));
    assertThat(confirmed.take(1_000)).containsOnly(Seen.NONE);
    assertThat(shared.hasAnnotations()).isFalse();
    assertThat(shared.hasProperty("baggage")).isFalse();
  }

  @Test
  void theCallersIdWinsInEitherSectionAndOfAnyTextType() throws Exception {
    String stream = clients.newStream();
    Publisher publisher = clients.amqp(config).publisherBuilder().queue(stream).build();
    try (Scope b = Trace.open("B")) {
      for (Message message :
          List.of(
              publisher.message().annotation(Broker.ID, "one"),
              publisher.message().property(Broker.ID, "two"),
              publisher.message().propertySymbol(Broker.ID, "three"),
              publisher.message().property(Broker.ID, "four".getBytes(UTF_8)),
              publisher.message().propertyUnsigned(Broker.ID, 5L))) {
        publisher.publish(message, outcome -> {});
      }
    }

    clients.replay(Kind.AMQP_0_9_1, config, stream, (body, headers) -> seen.note(Seen.id()));
    assertThat(seen.take(5)).containsExactly("one", "two", "three", "four", "5");
  }

  @Test
  void aRequestAndItsDirectReplyHaveTheRequestersId() throws Exception {
    String queue = clients.newQueue(Map.of());
    clients
        .amqp(config)
        .responderBuilder()
        .requestQueue(queue)
        .handler(
            (context, request) ->
                context.message(Clients.context().getBytes(UTF_8)).subject(request.replyTo()))
        .build();
    Requester requester =
        clients.amqp(config).requesterBuilder().requestAddress().queue(queue).requester().build();

    Clients.concurrently(
        200,
        id -> {
          Message reply = requester.publish(requester.message()).get(60, SECONDS);
          assertThat(reply.subject()).contains("amq.rabbitmq.reply-to");
          assertThat(Clients.text(reply.body())).isEqualTo(Clients.contextOf(id));
          assertThat(reply.annotation(Broker.ID)).isEqualTo(id);
        });
  }

  @Test
  void anotherCollectorSeesBothEndsAndKeepsItsBaggage() throws Exception {
    ObservationCollector other =
        new ObservationCollector() {
          @Override
          public <T> T publish(
              String exchange,
              String key,
              Message message,
              ConnectionInfo peer,
              Function<Message, T> call) {
            return call.apply(message.property("baggage", "theirs=1"));
          }

          @Override
          public MessageHandler subscribe(String queue, MessageHandler handler) {
            return (context, message) -> {
              seen.at(message.property("baggage").toString());
              handler.handle(context, message);
            };
          }
        };
    String queue = clients.newQueue(Map.of());
    Connection connection =
        clients.amqpWith(builder -> RabbitAmqpTrace.install(builder, config, other));
    connection
        .consumerBuilder()
        .queue(queue)
        .messageHandler((context, message) -> seen.at("handler"))
        .build();
    Publisher publisher = connection.publisherBuilder().queue(queue).build();

    try (Scope a = Trace.open("A")) {
      Trace.put("tenant", "acme");
      publisher.publish(publisher.message(), outcome -> {});
    }

    assertThat(seen.take(2)).containsExactly("tenant=acme,theirs=1=A", "handler=A");
  }

  @Test
  void aResponderThatThrowsIsLoggedWithTheIdAndItsHopFails() {
    Hops hops = new Hops();
    String queue = clients.newQueue(Map.of());
    Connection connection = clients.amqp(hops.config());
    connection
        .responderBuilder()
        .requestQueue(queue)
        .handler(
            (context, request) -> {
              if (Seen.id().equals("bad")) {
                throw new IllegalStateException("Thrown on purpose");
              }
              return context.message();
            })
        .build();
    Publisher publisher = connection.publisherBuilder().queue(queue).build();
    try (LogLines log = new LogLines()) {
      for (String id : List.of("bad", "good")) {
        Trace.runWithId(id, () -> publisher.publish(publisher.message(), outcome -> {}));
      }

      await().until(() -> hops.ended().size() == 2);
      assertThat(hops.outcomes()).containsExactly("bad FAILED", "good OK");
      assertThat(log.containing("RabbitMQ message threw"))
          .extracting(LogLines.Line::id)
          .containsExactly("bad");
    }
  }

  @Test
  void aBinaryCorrelationIdIsNeitherReadNorRejected() throws Exception {
    String stream = clients.newStream();
    byte[] binary = {'A', ',', 0, -1};
    Publisher publisher = clients.amqp(null).publisherBuilder().queue(stream).build();
    long rejected = Trace.rejectedHeaders();
    publisher.publish(publisher.message(new byte[1]).correlationId(binary), done -> {});
    publisher.publish(publisher.message(new byte[1]).correlationId(new byte[] {1, -1}), done -> {});
    publisher.publish(
        publisher.message(new byte[1]).property("x-correlation-id", new byte[] {1, -1}),
        done -> {});
    publisher.publish(
        publisher.message(new byte[1]).correlationId("c-9".getBytes(UTF_8)), done -> {});

    for (Kind kind : Kind.values()) {
      clients.replay(kind, config, stream, (body, headers) -> seen.note(Seen.id()));
      List<String> ids = seen.take(4);
      assertThat(ids).doesNotContain("A", Seen.NONE);
      assertThat(ids.contains("c-9")).as("%s", kind).isEqualTo(kind == Kind.AMQP_0_9_1);
    }
    assertThat(Trace.rejectedHeaders()).isEqualTo(rejected);
  }
}
