package dev.throughline.spring;

import static dev.throughline.fixtures.Patience.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Trace;
import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import dev.throughline.spring.internal.beans.Beans;
import java.util.List;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;
import org.springframework.amqp.core.Message;
import org.springframework.amqp.core.Queue;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.amqp.rabbit.config.AbstractRabbitListenerContainerFactory;
import org.springframework.amqp.rabbit.core.RabbitTemplate;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;

class RabbitTest {
  static class Listeners {
    private final Seen seen;

    Listeners(Seen seen) {
      this.seen = seen;
    }

    @Bean
    Queue work(Environment environment) {
      return new Queue(environment.getRequiredProperty("name"), true, false, true);
    }

    @Bean
    Queue replies(Environment environment) {
      return new Queue(environment.getRequiredProperty("name") + "-replies", true, false, true);
    }

    @Bean
    static BeanPostProcessor ownAdvice() {
      MethodInterceptor advice =
          call -> {
            try (var mark = MDC.putCloseable("advised", Seen.id())) {
              return call.proceed();
            }
          };
      return Beans.each(
          AbstractRabbitListenerContainerFactory.class, factory -> factory.setAdviceChain(advice));
    }

    @RabbitListener(queues = "${name}")
    String work(byte[] body) {
      seen.at(new String(body, UTF_8) + " " + MDC.get("advised"));
      if (new String(body, UTF_8).equals("poison")) {
        throw new IllegalArgumentException();
      }
      return "done";
    }

    @RabbitListener(queues = "${name}-replies")
    void reply(String body) {
      seen.at(body);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"simple", "direct"})
  void listenersRepliesAndErrorLogsHaveTheSendersId(String container) throws Exception {
    String[] properties =
        App.withBrokers(
            "spring.rabbitmq.listener.type=" + container,
            "spring.rabbitmq.listener." + container + ".default-requeue-rejected=false");
    try (App app = App.start("none", List.of(Listeners.class), properties);
        LogLines log = new LogLines()) {
      RabbitTemplate template = app.bean(RabbitTemplate.class);
      String queue = app.property("name");
      Message reused = new Message("job".getBytes(UTF_8));
      reused.getMessageProperties().setReplyTo(queue + "-replies");
      for (String id : List.of("A", "B")) {
        Trace.runWithId(id, () -> template.send(queue, reused));
        assertThat(app.seen().take(2)).containsExactly("job " + id + "=" + id, "done=" + id);
      }

      Trace.runWithId("C", () -> template.send(queue, new Message("poison".getBytes(UTF_8))));
      assertThat(app.seen().take(1)).containsExactly("poison C=C");
      await().until(() -> !log.containing("listener failed").isEmpty());
      assertThat(log.containing("listener failed")).extracting(LogLines.Line::id).containsOnly("C");
    }
  }
}
