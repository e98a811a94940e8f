package dev.throughline.rabbitmq;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.TraceConfig;
import dev.throughline.fixtures.LoggedContract;
import dev.throughline.rabbitmq.Clients.Kind;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/** The contract for the AMQP 1.0 client and the stream client. */
class NewerClientsContractTest {
  @Nested
  class Amqp10 extends Contract {
    Amqp10() {
      super(Kind.AMQP_1_0);
    }
  }

  @Nested
  class Streams extends Contract {
    Streams() {
      super(Kind.STREAM);
    }
  }

  abstract static class Contract extends LoggedContract {
    private final Kind kind;

    Contract(Kind kind) {
      this.kind = kind;
    }

    @BeforeEach
    void needsRabbitMq4() {
      Clients.assumeRabbitMq4();
    }

    @Override
    protected void receive(TraceConfig config, Map<String, String> headers, Runnable handler)
        throws Exception {
      pass(null, headers, config, handler);
    }

    @Override
    protected List<Map.Entry<String, String>> send(TraceConfig config, Map<String, String> headers)
        throws Exception {
      return pass(config, headers, null, () -> {});
    }

    @Test
    void anExcludedStreamGetsNothingOfOurs() throws Exception {
      try (Clients clients = new Clients()) {
        String stream = clients.newStream();
        CompletableFuture<List<Map.Entry<String, String>>> arrived = new CompletableFuture<>();
        clients.replay(kind, null, stream, (body, got) -> arrived.complete(got));
        clients
            .sender(kind, TraceConfig.builder().exclude(stream).build(), stream)
            .send("", Map.of("own", "kept"));
        assertThat(arrived.get(60, SECONDS))
            .extracting(Map.Entry::getKey)
            .contains("own")
            .doesNotContain("x-request-id");
      }
    }

    private List<Map.Entry<String, String>> pass(
        TraceConfig sender, Map<String, String> headers, TraceConfig receiver, Runnable handler)
        throws Exception {
      try (Clients clients = new Clients()) {
        String stream = clients.newStream();
        CompletableFuture<List<Map.Entry<String, String>>> arrived = new CompletableFuture<>();
        clients.replay(
            kind,
            receiver,
            stream,
            (body, got) -> {
              handler.run();
              arrived.complete(got);
            });
        clients.sender(kind, sender, stream).send("", headers);
        return arrived.get(60, SECONDS);
      }
    }
  }
}
