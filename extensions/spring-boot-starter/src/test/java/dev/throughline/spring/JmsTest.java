package dev.throughline.spring;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Trace;
import dev.throughline.internal.diagnostics.Traffic;
import jakarta.jms.ConnectionFactory;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.activemq.ActiveMQConnectionFactory;
import org.apache.activemq.broker.BrokerService;
import org.apache.activemq.broker.TransportConnector;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.messaginghub.pooled.jms.JmsPoolConnectionFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.jms.config.DefaultJmsListenerContainerFactory;
import org.springframework.jms.connection.CachingConnectionFactory;
import org.springframework.jms.core.JmsTemplate;
import org.springframework.messaging.handler.annotation.SendTo;

class JmsTest {
  private static final BrokerService BROKER = new BrokerService();
  private static String url;

  @BeforeAll
  static void startBroker() throws Exception {
    BROKER.setPersistent(false);
    BROKER.setUseJmx(false);
    BROKER.setDataDirectory("target/activemq");
    TransportConnector connector = BROKER.addConnector("tcp://127.0.0.1:0");
    BROKER.start();
    url =
        "tcp://127.0.0.1:"
            + connector.getServer().getSocketAddress().getPort()
            + "?jms.redeliveryPolicy.maximumRedeliveries=0";
  }

  @AfterAll
  static void stopBroker() throws Exception {
    BROKER.stop();
  }

  static List<Arguments> factories() {
    return List.of(
        Arguments.of("spring.jms.cache.enabled=true", CachingConnectionFactory.class, true),
        Arguments.of("spring.jms.cache.enabled=false", ActiveMQConnectionFactory.class, true),
        Arguments.of("spring.activemq.pool.enabled=true", JmsPoolConnectionFactory.class, true),
        Arguments.of("throughline.jms.enabled=false", CachingConnectionFactory.class, false));
  }

  @ParameterizedTest
  @MethodSource("factories")
  void listenersRepliesAndTheErrorHandlerHaveTheSendersId(
      String setting, Class<?> type, boolean isOn) throws Exception {
    try (App app =
        App.start(
            "none",
            List.of(Listeners.class, Errors.class),
            "spring.activemq.broker-url=" + url,
            "spring.jms.listener.receive-timeout=50ms",
            setting)) {
      assertThat(app.bean(ConnectionFactory.class)).isInstanceOf(type);
      JmsTemplate template = app.bean(JmsTemplate.class);
      long sent = Traffic.of("jms").inRequest.sum();
      for (String id : List.of("A", "B")) {
        String expected = isOn ? id : "null";
        Trace.runWithId(id, () -> template.convertAndSend("questions", "?"));
        assertThat(app.bean(Listeners.class).seen.poll(30, SECONDS))
            .isEqualTo(expected + " " + expected);
        Trace.runWithId(id, () -> template.convertAndSend("failures", "!"));
        assertThat(app.bean(Errors.class).seen.poll(30, SECONDS)).isEqualTo(expected);
      }
      assertThat(Traffic.of("jms").inRequest.sum() - sent).isEqualTo(isOn ? 6 : 0);
    }
  }

  static class Listeners {
    final BlockingQueue<String> seen = new LinkedBlockingQueue<>();

    @JmsListener(destination = "questions")
    @SendTo("answers")
    String answer() {
      return String.valueOf(Trace.currentId());
    }

    @JmsListener(destination = "answers")
    void hear(String answer) {
      seen.add(answer + " " + Trace.currentId());
    }

    @JmsListener(destination = "failures")
    void fail() {
      throw new IllegalStateException("Thrown on purpose");
    }
  }

  static class Errors implements BeanPostProcessor {
    final BlockingQueue<String> seen = new LinkedBlockingQueue<>();

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
      if (bean instanceof DefaultJmsListenerContainerFactory factory) {
        factory.setErrorHandler(error -> seen.add(String.valueOf(Trace.currentId())));
      }
      return bean;
    }
  }
}
