package dev.throughline.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.fixtures.Seen;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.amqp.core.Queue;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.amqp.rabbit.core.RabbitTemplate;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

class WholeChainTest {
  private static final int REQUESTS = 2000;

  @RestController
  static class Chain {
    private final Seen seen;
    private final MvcApp.Worker worker;
    private final KafkaTemplate<String, String> kafka;
    private final RabbitTemplate rabbit;
    private final String name;

    Chain(
        Seen seen,
        MvcApp.Worker worker,
        KafkaTemplate<String, String> kafka,
        RabbitTemplate rabbit,
        Environment environment) {
      this.seen = seen;
      this.worker = worker;
      this.kafka = kafka;
      this.rabbit = rabbit;
      this.name = environment.getRequiredProperty("name");
    }

    @Bean
    static Queue queue(Environment environment) {
      return new Queue(environment.getRequiredProperty("name"), true, false, true);
    }

    @GetMapping("/order")
    CompletableFuture<String> order(@RequestParam("id") String id) {
      String inHandler = id + " " + Seen.id();
      return worker.run(
          () -> {
            var unused = kafka.send(name, inHandler + " " + Seen.id());
            return Seen.id();
          });
    }

    @KafkaListener(topics = "${name}", groupId = "${name}")
    void bill(String trail) {
      rabbit.convertAndSend(name, trail + " " + Seen.id());
    }

    @RabbitListener(queues = "${name}", concurrency = "4")
    void inform(String trail) {
      seen.note(trail + " " + Seen.id());
    }
  }

  @Test
  void twoThousandRequestsCrossMvcAsyncKafkaAndRabbitMqWithTheirOwnIds() throws Exception {
    try (App app = App.start("servlet", List.of(MvcApp.class, Chain.class), App.withBrokers())) {
      assertThat(app.flood("/order", REQUESTS)).isEmpty();
      assertThat(new HashSet<>(app.seen().take(REQUESTS)))
          .isEqualTo(
              IntStream.range(0, REQUESTS)
                  .mapToObj(i -> String.join(" ", Collections.nCopies(5, "id-" + i)))
                  .collect(Collectors.toSet()));
    }
  }
}
