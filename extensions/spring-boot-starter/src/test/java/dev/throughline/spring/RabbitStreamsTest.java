package dev.throughline.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.rabbitmq.stream.OffsetSpecification;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.brokers.AmqpBroker;
import dev.throughline.fixtures.Hops;
import dev.throughline.fixtures.Seen;
import java.net.URI;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.rabbit.stream.listener.ConsumerCustomizer;
import org.springframework.rabbit.stream.producer.RabbitStreamTemplate;

/** Spring's template and listeners for the stream client. */
class RabbitStreamsTest {
  @BeforeEach
  void needsRabbitMq4() {
    assumeTrue(AmqpBroker.shared().isRabbitMq4(), AmqpBroker.INSTALL_RABBITMQ_4);
  }

  static class Streams {
    private final Seen seen;

    Streams(Seen seen) {
      this.seen = seen;
    }

    @Bean
    ConsumerCustomizer fromTheStart(com.rabbitmq.stream.Environment streams, Environment settings) {
      streams.streamCreator().stream(settings.getRequiredProperty("name")).create();
      return (id, builder) -> builder.offset(OffsetSpecification.first());
    }

    @Bean
    Hops hops() {
      return new Hops();
    }

    @RabbitListener(queues = "${name}")
    void work(String body) {
      seen.at(body + " " + Trace.get("tenant"));
    }
  }

  @Test
  void aStreamListenerHasTheIdAndFieldsOfTheTemplatesCaller() throws Exception {
    String[] properties =
        App.withBrokers(
            "throughline.fields=tenant",
            "spring.rabbitmq.listener.type=stream",
            "spring.rabbitmq.stream.name=${name}",
            "spring.rabbitmq.stream.host=127.0.0.1",
            "spring.rabbitmq.stream.port=" + URI.create(AmqpBroker.shared().streamUri()).getPort());
    try (App app = App.start("none", List.of(Streams.class), properties)) {
      for (String id : List.of("A", "B")) {
        try (Scope scope = Trace.open(id)) {
          Trace.put("tenant", "of " + id);
          assertThat(app.bean(RabbitStreamTemplate.class).convertAndSend("job").join()).isTrue();
        }
      }

      assertThat(app.seen().take(2)).containsExactly("job of A=A", "job of B=B");
      assertThat(app.bean(Hops.class).started()).hasSize(2);
    }
  }
}
