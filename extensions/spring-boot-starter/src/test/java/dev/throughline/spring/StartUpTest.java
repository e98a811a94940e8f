package dev.throughline.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verifyNoInteractions;

import dev.throughline.HopListener;
import dev.throughline.IdGenerator;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.fixtures.Seen;
import io.grpc.ManagedChannel;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.amqp.rabbit.connection.CachingConnectionFactory;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.grpc.client.GrpcChannelFactory;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.web.client.RestClient;

class StartUpTest {
  static class Audited {
    @Bean
    DisposableBean first(Seen seen) {
      seen.note(Trace.callWithId(Trace::currentId));
      seen.note(TraceConfig.defaults().hosts().toString());
      return () -> seen.note(TraceConfig.defaults().hosts().toString());
    }

    @Bean
    ManagedChannel neverCalled(GrpcChannelFactory channels) {
      return channels.createChannel("127.0.0.1:1");
    }

    @Bean
    HopListener auditor(ManagedChannel channel, RestClient.Builder http) {
      return new HopListener() {};
    }

    @Bean
    IdGenerator ids(ManagedChannel channel) {
      return () -> "own-id";
    }
  }

  @Test
  void settingsHoldFromTheFirstBeanToTheLastAndTheirBeansMayUseOurParts() throws Exception {
    App app = App.start("none", List.of(Audited.class), "throughline.hosts=shop.example");
    try (app) {
      assertThat(TraceConfig.defaults().hopListeners())
          .containsExactly(app.bean(HopListener.class));
    }
    assertThat(app.seen().take(3)).containsExactly("own-id", "[shop.example]", "[shop.example]");
    assertThat(TraceConfig.defaults().hosts()).containsExactly("*");
  }

  static class Mocked {
    @Bean
    KafkaTemplate<?, ?> template() {
      return mock(KafkaTemplate.class);
    }

    @Bean
    CachingConnectionFactory connections() {
      return mock(CachingConnectionFactory.class);
    }

    @Bean
    RestClient.Builder builder() {
      return mock(RestClient.Builder.class);
    }
  }

  @Test
  void mocksAreLeftAlone() {
    try (var context =
        new AnnotationConfigApplicationContext(Mocked.class, ThroughlineAutoConfiguration.class)) {
      verifyNoInteractions(context.getBean(RestClient.Builder.class));
    }
  }
}
