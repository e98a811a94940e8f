package dev.throughline.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Trace;
import dev.throughline.fixtures.Seen;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.amqp.core.Message;
import org.springframework.amqp.rabbit.annotation.Queue;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.amqp.rabbit.batch.SimpleBatchingStrategy;
import org.springframework.amqp.rabbit.connection.ConnectionFactory;
import org.springframework.amqp.rabbit.connection.CorrelationData;
import org.springframework.amqp.rabbit.core.BatchingRabbitTemplate;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

class RabbitBatchesTest {
  static class Batches {
    private final Seen seen;

    Batches(Seen seen) {
      this.seen = seen;
    }

    @Bean
    ThreadPoolTaskScheduler timer() {
      return new ThreadPoolTaskScheduler();
    }

    @Bean
    BatchingRabbitTemplate pairs(
        ConnectionFactory connections, @Qualifier("timer") ThreadPoolTaskScheduler timer) {
      return new BatchingRabbitTemplate(
          connections, new SimpleBatchingStrategy(2, 1_000, 600_000), timer);
    }

    @RabbitListener(queuesToDeclare = @Queue("${name}"))
    void listen(byte[] sender) {
      String id = Seen.id().startsWith("id-") ? Seen.id() : "new";
      seen.note(new String(sender, UTF_8) + "=" + id + "/" + Trace.get("tenant"));
    }
  }

  @Test
  void heldBackMessagesHaveNoRequestsIdAndTheOthersKeepTheirs() throws Exception {
    try (App app =
        App.start("none", List.of(Batches.class), App.withBrokers("throughline.fields=tenant"))) {
      BatchingRabbitTemplate template = app.bean(BatchingRabbitTemplate.class);
      String queue = app.property("name");
      Message forwarded = message("a");
      forwarded.getMessageProperties().setHeader("x-request-id", "id-a");
      Message alone = message("c");

      as("a", () -> template.send(queue, forwarded));
      as("b", () -> template.send(queue, message("b")));
      as("c", () -> template.send(queue, alone));
      as("flusher", template::flush);
      as("d", () -> template.send("", queue, message("d"), new CorrelationData()));

      assertThat(app.seen().take(4))
          .containsExactlyInAnyOrder("a=new/null", "b=new/null", "c=new/null", "d=id-d/d");
      assertThat(alone.getMessageProperties().getHeaders()).doesNotContainKey("x-request-id");
    }
  }

  @Test
  void aBatchHasNoRequestsIdUnderAFurtherNameAndAnExcludedQueueGetsNoId() throws Exception {
    try (App app =
        App.start(
            "none",
            List.of(Batches.class),
            App.withBrokers(
                "throughline.also-write=x-legacy-id", "throughline.exclude=amq.gen-*"))) {
      BatchingRabbitTemplate template = app.bean(BatchingRabbitTemplate.class);
      for (boolean excluded : List.of(false, true)) {
        String name = excluded ? "" : app.property("name") + "-own";
        String queue =
            template.execute(
                channel -> channel.queueDeclare(name, false, true, false, null).getQueue());
        Message first = message("a");
        first.getMessageProperties().setHeader("x-legacy-id", "id-a");
        as("a", () -> template.send(queue, first));
        as("b", () -> template.send(queue, message("b")));

        Map<String, Object> headers =
            template.receive(queue, 60_000).getMessageProperties().getHeaders();
        if (excluded) {
          assertThat(headers)
              .containsEntry("x-legacy-id", "id-a")
              .doesNotContainKey("x-request-id");
        } else {
          assertThat(headers.get("x-legacy-id"))
              .isNotNull()
              .isEqualTo(headers.get("x-request-id"))
              .isNotIn("id-a", "id-b");
        }
      }
    }
  }

  private static Message message(String sender) {
    return new Message(sender.getBytes(UTF_8));
  }

  private static void as(String sender, Runnable work) {
    Trace.runWithId(
        "id-" + sender,
        () -> {
          Trace.put("tenant", sender);
          work.run();
        });
  }
}
