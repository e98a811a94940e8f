package dev.throughline.rabbitmq;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.rabbitmq.client.Channel;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.brokers.AmqpBroker;
import dev.throughline.fixtures.Hops;
import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import dev.throughline.rabbitmq.Clients.Kind;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Any of the three clients reads what any of them wrote. */
class ThreeClientsTest extends OnRabbitMq4 {
  private static final int REQUESTS = 1_000;

  static Stream<Arguments> publishersAndNames() {
    return Stream.of(Kind.values())
        .flatMap(
            kind ->
                Stream.of(
                    Arguments.of(kind, "x-request-id", "user"),
                    Arguments.of(kind, "correlation", "user=x-user"),
                    Arguments.of(kind, "X-Trace", "user=userName")));
  }

  /** Each consumer replays the stream from its start, after the last message was sent. */
  @ParameterizedTest
  @MethodSource("publishersAndNames")
  void everyConsumerHasTheIdAndFieldsOfEachOfManyConcurrentRequests(
      Kind publisher, String header, String user) throws Exception {
    TraceConfig names =
        TraceConfig.builder()
            .header(header)
            .fields("tenant", user)
            .headerCase(TraceConfig.HeaderCase.AS_GIVEN)
            .build();
    String stream = clients.newStream();
    Clients.Sender sender = clients.sender(publisher, names, stream);
    Clients.concurrently(REQUESTS, id -> sender.send(id, Map.of()));

    for (Kind consumer : Kind.values()) {
      clients.replay(consumer, names, stream, (body, headers) -> seen.note(checked(body)));
      assertThat(Set.copyOf(seen.take(REQUESTS)))
          .as("%s", consumer)
          .isEqualTo(Set.copyOf(Clients.contexts(REQUESTS)));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"AMQP_0_9_1", "AMQP_1_0"})
  void aQuorumQueuesRedeliveriesAndDeadLettersKeepTheId(Kind publisher) throws Exception {
    String dead = clients.newStream();
    Map<String, Object> limited =
        Map.of(
            "x-queue-type",
            "quorum",
            "x-delivery-limit",
            2,
            "x-dead-letter-exchange",
            "",
            "x-dead-letter-routing-key",
            dead);
    String forOld = clients.newQueue(limited);
    String forNew = clients.newQueue(limited);
    Channel channel = clients.channel(config);
    channel.basicConsume(
        forOld,
        (tag, delivery) -> {
          seen.note(checked(Broker.body(delivery)));
          channel.basicReject(delivery.getEnvelope().getDeliveryTag(), true);
        },
        tag -> {});
    clients
        .amqp(config)
        .consumerBuilder()
        .queue(forNew)
        .messageHandler(
            (context, message) -> {
              seen.note(checked(Clients.text(message.body())));
              context.requeue(Map.of(), true);
            })
        .build();
    for (String queue : List.of(forOld, forNew)) {
      Clients.Sender sender = clients.sender(publisher, config, queue);
      Clients.concurrently(20, id -> sender.send(id, Map.of()));
    }
    assertThat(seen.take(2 * 20 * 3)).hasSameElementsAs(Clients.contexts(20));

    for (Kind consumer : Kind.values()) {
      clients.replay(consumer, config, dead, (body, headers) -> seen.note(checked(body)));
      assertThat(seen.take(2 * 20)).as("%s", consumer).hasSameElementsAs(Clients.contexts(20));
    }
  }

  /**
   * One restart serves every client, because it takes seconds. The two AMQP clients read classic
   * queues: a stream wakes after the port opens, and they give up on a consumer that is refused.
   */
  @Test
  void publishersAndConsumersGoOnAfterABrokerRestart() throws Exception {
    Set<String> got = ConcurrentHashMap.newKeySet();
    Consumer<String> note = body -> got.add(body + "=" + Seen.id());
    Map<Kind, Clients.Sender> senders = new TreeMap<>();
    for (Kind kind : Kind.values()) {
      String queue = kind == Kind.STREAM ? clients.newStream() : clients.newQueue(Map.of());
      senders.put(kind, clients.sender(kind, config, queue));
      switch (kind) {
        case AMQP_0_9_1 ->
            clients
                .channel(config)
                .basicConsume(
                    queue, true, (tag, delivery) -> note.accept(Broker.body(delivery)), tag -> {});
        case AMQP_1_0 ->
            clients
                .amqp(config)
                .consumerBuilder()
                .queue(queue)
                .messageHandler(
                    (context, message) -> {
                      note.accept(Clients.text(message.body()));
                      context.accept();
                    })
                .build();
        case STREAM -> clients.replay(kind, config, queue, (body, headers) -> note.accept(body));
      }
    }

    sendUntilEachArrives(senders, "before", got);
    AmqpBroker.shared().restart();
    sendUntilEachArrives(senders, "after", got);

    assertThat(got).hasSize(6).allMatch(each -> each.matches("(.+)=\\1"));
  }

  /** A client that is still recovering refuses or drops what it is given. */
  private static void sendUntilEachArrives(
      Map<Kind, Clients.Sender> senders, String when, Set<String> got) {
    await()
        .ignoreExceptions()
        .untilAsserted(
            () -> {
              for (Map.Entry<Kind, Clients.Sender> each : senders.entrySet()) {
                String id = when + "-" + each.getKey();
                try (Scope scope = Trace.open(id)) {
                  each.getValue().send(id, Map.of());
                }
              }
              assertThat(got.stream().filter(note -> note.startsWith(when))).hasSize(3);
            });
  }

  @ParameterizedTest
  @EnumSource(names = {"AMQP_1_0", "STREAM"})
  void aHandlersExceptionIsLoggedWithTheIdAndTheHopFails(Kind kind) throws Exception {
    Hops hops = new Hops();
    String stream = clients.newStream();
    try (LogLines log = new LogLines();
        Scope a = Trace.open("A")) {
      clients.sender(kind, config, stream).send("A", Map.of());
      clients.replay(
          kind,
          hops.config(),
          stream,
          (body, headers) -> {
            throw new IllegalStateException("Thrown on purpose");
          });

      await().until(() -> !hops.ended().isEmpty());
      assertThat(hops.outcomes()).containsExactly("A FAILED");
      assertThat(hops.ended().get(0).operation()).isEqualTo(stream);
      assertThat(log.containing("RabbitMQ message threw"))
          .extracting(LogLines.Line::id)
          .containsExactly("A");
    }
  }

  private static String checked(String body) {
    return body.equals(Trace.currentId()) ? Clients.context() : body + " had " + Clients.context();
  }
}
