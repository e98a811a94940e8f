package dev.throughline.rabbitmq;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.throughline.Diagnostics;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.fixtures.LogLines;
import dev.throughline.internal.diagnostics.Places;
import dev.throughline.rabbitmq.Broker.Hook;
import dev.throughline.rabbitmq.Clients.Kind;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class CountsTest extends OnRabbitMq4 {
  private final LogLines log = new LogLines();
  private Map<String, Long> before = Diagnostics.counts();

  @BeforeEach
  void forgetPlaces() {
    Places.reset();
  }

  @AfterEach
  void stopListening() {
    log.close();
  }

  /** The counts that have grown since the last call. */
  private Map<String, Long> grown() {
    Map<String, Long> now = Diagnostics.counts();
    Map<String, Long> grown = new TreeMap<>();
    now.forEach(
        (key, count) -> {
          long more = count - before.getOrDefault(key, 0L);
          if (more > 0 && key.matches("rabbitmq[.](sent|received|loops).*")) {
            grown.put(key.substring(key.lastIndexOf('.') + 1), more);
          }
        });
    before = now;
    return grown;
  }

  @ParameterizedTest
  @EnumSource(names = {"INSTALL", "WRAP", "BOTH"})
  void aMessageCountsOnceEachWayAndItsReturnNotAtAll(Hook hook) throws Exception {
    try (Broker broker = new Broker()) {
      var channel = broker.channel(hook);
      broker.publish(channel, "A");
      try (Scope scope = RabbitTrace.open(broker.get(channel))) {
        channel.addReturnListener(returned -> seen.note("returned"));
        channel.basicPublish("", broker.queue + "-absent", true, null, new byte[0]);
      }
      channel.basicPublish("", broker.queue, null, new byte[0]);
      channel.basicConsume(
          broker.queue,
          true,
          (tag, delivery) -> {
            try (Scope scope = RabbitTrace.open(delivery.getProperties())) {
              seen.note("delivered");
            }
          },
          tag -> {});

      assertThat(seen.take(2)).containsExactlyInAnyOrder("returned", "delivered");
      assertThat(grown()).isEqualTo(Map.of("in-request", 2L, "outside-request", 1L, "with-id", 2L));
    }
  }

  @ParameterizedTest
  @EnumSource(Hook.class)
  void aFetchedMessageWithoutAnIdNamesItsQueue(Hook hook) throws Exception {
    try (Broker broker = new Broker()) {
      broker.publish(Map.of("x-flow-id", "C"));
      try (Scope scope = RabbitTrace.open(broker.get(broker.channel(hook)))) {
        assertThat(log.containing("Received without").get(0).id()).isEqualTo(Trace.currentId());
      }

      assertThat(grown()).isEqualTo(Map.of("without-id", 1L));
      assertThat(log.containing("Received without"))
          .singleElement()
          .asString()
          .contains(broker.queue);
      assertThat(log.containing("but has x-flow-id")).hasSize(1);
    }
  }

  @Test
  void theWarningHasTheIdThatGoesOutAfterAGuessIsTakenBack() throws Exception {
    try (Broker broker = new Broker()) {
      var channel =
          RabbitTrace.wrap(
              broker.channel(Hook.INSTALL, TraceConfig.builder().header("x-own").build()));
      for (int i = 0; i < 2; i++) {
        Places.reset();
        channel.basicPublish("", broker.queue, null, new byte[0]);
        assertThat(broker.get(broker.bare).getProps().getHeaders())
            .hasToString("{x-own=" + log.containing("Sent outside").get(i).id() + "}");
      }
      assertThat(grown()).isEqualTo(Map.of("outside-request", 2L));
    }
  }

  @ParameterizedTest
  @EnumSource(Kind.class)
  void failReachesTheCaller(Kind kind) {
    var failing = TraceConfig.builder().onMissingId(TraceConfig.OnMissingId.FAIL).build();
    var sender = clients.sender(kind, failing, clients.newStream());

    assertThatThrownBy(() -> sender.send("body", Map.of())).hasMessageContaining("Sent outside");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFanOutCountsOnce(boolean isWrapped) throws Exception {
    var streams = clients.streams(config);
    String name = "counted-" + isWrapped;
    streams.streamCreator().name(name).superStream().partitions(3).creator().create();
    try (var own =
        streams
            .producerBuilder()
            .superStream(name)
            .routing(message -> "")
            .strategy((message, metadata) -> metadata.partitions())
            .producerBuilder()
            .build()) {
      var producer = isWrapped ? RabbitStreamTrace.wrap(own) : own;
      Runnable send =
          () ->
              producer.send(
                  producer.messageBuilder().addData(new byte[1]).build(),
                  status -> seen.note(status.isConfirmed()));
      send.run();
      Trace.runWithId("A", send);

      assertThat(seen.take(6)).containsOnly("true");
      assertThat(grown()).isEqualTo(Map.of("in-request", 1L, "outside-request", 1L));
    } finally {
      streams.deleteSuperStream(name);
    }
  }
}
