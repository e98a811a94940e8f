package dev.throughline.rabbitmq;

import static org.assertj.core.api.Assertions.assertThat;

import com.rabbitmq.stream.Codec;
import com.rabbitmq.stream.Environment;
import com.rabbitmq.stream.EnvironmentBuilder;
import com.rabbitmq.stream.Message;
import com.rabbitmq.stream.MessageHandler;
import com.rabbitmq.stream.ObservationCollector;
import com.rabbitmq.stream.OffsetSpecification;
import com.rabbitmq.stream.Producer;
import com.rabbitmq.stream.codec.InternalCodec;
import com.rabbitmq.stream.codec.QpidProtonCodec;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.fixtures.Hops;
import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import dev.throughline.internal.warnings.Warnings;
import dev.throughline.rabbitmq.Clients.Kind;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RabbitStreamTraceTest extends OnRabbitMq4 {
  private final Seen confirmed = new Seen();

  @ParameterizedTest(name = "Qpid codec {0}, {1} to a sub-entry")
  @CsvSource({"false, 1", "false, 10", "true, 1", "true, 10"})
  void oneMessageThatManyRequestsSendAtOnceArrivesAsEach(boolean qpid, int subEntrySize)
      throws Exception {
    String stream = clients.newStream();
    Producer producer =
        clients
            .streamsWith(
                builder ->
                    RabbitStreamTrace.install(
                        qpid ? builder.codec(new QpidProtonCodec()) : builder, config))
            .producerBuilder()
            .stream(stream)
            .subEntrySize(subEntrySize)
            .build();
    Message shared =
        producer
            .messageBuilder()
            .applicationProperties()
            .entry("theirs", 1)
            .messageBuilder()
            .build();

    Clients.concurrently(1_000, id -> producer.send(shared, status -> confirmed.note(Seen.id())));

    clients.replay(Kind.STREAM, config, stream, (body, headers) -> seen.note(Clients.context()));
    assertThat(Set.copyOf(seen.take(1_000))).isEqualTo(Set.copyOf(Clients.contexts(1_000)));
    assertThat(confirmed.take(1_000)).containsOnly(Seen.NONE);
    assertThat(shared.getMessageAnnotations()).isNullOrEmpty();
    assertThat(shared.getApplicationProperties()).containsOnlyKeys("theirs");
  }

  @Test
  void everyPartitionOfASuperStreamHasTheIdOncePerMessage() throws Exception {
    Hops hops = new Hops();
    Environment environment = clients.streams(config.toBuilder().addHopListener(hops).build());
    String name = "super-" + UUID.randomUUID();
    environment.streamCreator().name(name).superStream().partitions(3).creator().create();
    Producer producer =
        environment
            .producerBuilder()
            .superStream(name)
            .routing(message -> "")
            .strategy((message, metadata) -> metadata.partitions())
            .producerBuilder()
            .build();
    Message shared = producer.messageBuilder().build();

    Clients.concurrently(
        100, id -> producer.send(shared, status -> confirmed.note(status.getMessage() == shared)));

    environment
        .consumerBuilder()
        .superStream(name)
        .offset(OffsetSpecification.first())
        .messageHandler((context, message) -> seen.note(Clients.context()))
        .build();
    assertThat(seen.take(300)).hasSameElementsAs(Clients.contexts(100));
    assertThat(confirmed.take(300)).containsOnly("true");
    assertThat(hops.started()).hasSize(300);
  }

  @Test
  void aWrappedProducerCarriesEverythingAndConfirmsInTheSendersContext() throws Exception {
    String stream = clients.newStream();
    Producer producer =
        RabbitStreamTrace.wrap(
            clients.streams(null).producerBuilder().stream(stream).build(), config);
    Message shared = producer.messageBuilder().build();

    Clients.concurrently(
        100,
        id ->
            producer.send(
                shared,
                status -> confirmed.note(status.getMessage() == shared && id.equals(Seen.id()))));

    clients.replay(
        Kind.AMQP_0_9_1, config, stream, (body, headers) -> seen.note(Clients.context()));
    assertThat(seen.take(100)).containsExactlyInAnyOrderElementsOf(Clients.contexts(100));
    assertThat(confirmed.take(100)).containsOnly("true");
  }

  @Test
  void aCodecThatIsSetAfterUsCostsTheIdAndOneWarning() throws Exception {
    assertSentWithoutId(
        builder -> {
          RabbitStreamTrace.install(builder, config);
          builder.codec(new QpidProtonCodec());
        },
        "A codec was set after");
  }

  @Test
  void aCodecThatTakesOnlyItsOwnMessagesStillGetsThem() throws Exception {
    Codec choosy =
        new InternalCodec() {
          @Override
          public EncodedMessage encode(Message message) {
            return super.encode(messageBuilder().build().getClass().cast(message));
          }
        };
    assertSentWithoutId(
        builder -> RabbitStreamTrace.install(builder.codec(choosy), config),
        "only its own messages");
  }

  private void assertSentWithoutId(Consumer<EnvironmentBuilder> setUp, String warning)
      throws Exception {
    Warnings.reset();
    String stream = clients.newStream();
    Producer producer = clients.streamsWith(setUp).producerBuilder().stream(stream).build();
    try (LogLines log = new LogLines()) {
      Clients.concurrently(3, id -> producer.send(producer.messageBuilder().build(), null));

      clients.replay(Kind.STREAM, null, stream, (body, headers) -> seen.note(headers));
      assertThat(seen.take(3)).containsOnly("[]");
      assertThat(log.containing(warning)).hasSize(1);
    }
  }

  @Test
  void anotherCollectorSeesBothEndsAndOurFieldsJoinItsBaggage() throws Exception {
    ObservationCollector<String> other =
        new ObservationCollector<>() {
          @Override
          public String prePublish(String stream, Message message) {
            message.annotate("baggage", "theirs=1");
            return "its own";
          }

          @Override
          public void published(String context, Message message) {
            confirmed.note(context);
          }

          @Override
          public MessageHandler subscribe(MessageHandler handler) {
            return (context, message) -> {
              seen.at(message.getApplicationProperties().toString());
              handler.handle(context, message);
            };
          }
        };
    String stream = clients.newStream();
    Environment environment =
        clients.streamsWith(builder -> RabbitStreamTrace.install(builder, config, other));
    Producer producer = environment.producerBuilder().stream(stream).build();
    try (Scope a = Trace.open("A")) {
      Trace.put("tenant", "acme");
      producer.send(producer.messageBuilder().build(), null);
    }

    environment.consumerBuilder().stream(stream)
        .offset(OffsetSpecification.first())
        .messageHandler((context, message) -> seen.at(Trace.get("tenant")))
        .build();
    assertThat(seen.take(2)).containsExactly("{baggage=tenant=acme,theirs=1}=A", "acme=A");
    assertThat(confirmed.take(1)).containsExactly("its own");
  }

  @ParameterizedTest(name = "wrapped {0}")
  @CsvSource({"false", "true"})
  void theCopiesOfOneSendOutsideARequestShareOneNewId(boolean wrapped) throws Exception {
    Environment environment = clients.streams(config);
    String name = "super-" + UUID.randomUUID();
    environment.streamCreator().name(name).superStream().partitions(2).creator().create();
    Producer plain =
        environment
            .producerBuilder()
            .superStream(name)
            .routing(message -> "")
            .strategy((message, metadata) -> metadata.partitions())
            .producerBuilder()
            .build();
    Producer producer = wrapped ? RabbitStreamTrace.wrap(plain, config) : plain;
    Message shared = producer.messageBuilder().build();

    for (int i = 0; i < 3; i++) {
      producer.send(shared, status -> {});
    }

    environment
        .consumerBuilder()
        .superStream(name)
        .offset(OffsetSpecification.first())
        .messageHandler((context, message) -> seen.note(Seen.id()))
        .build();
    var ids = seen.take(6);
    assertThat(Set.copyOf(ids)).hasSize(3).allMatch(id -> ids.indexOf(id) != ids.lastIndexOf(id));
  }
}
