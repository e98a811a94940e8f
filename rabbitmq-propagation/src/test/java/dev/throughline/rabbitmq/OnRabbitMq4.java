package dev.throughline.rabbitmq;

import dev.throughline.TraceConfig;
import dev.throughline.fixtures.Seen;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A test that is skipped on any other broker. */
abstract class OnRabbitMq4 {
  final TraceConfig config = TraceConfig.builder().fields("tenant", "user=x-user").build();
  final Seen seen = new Seen();
  Clients clients;

  @BeforeEach
  final void connect() {
    Clients.assumeRabbitMq4();
    clients = new Clients();
  }

  @AfterEach
  final void disconnect() throws IOException {
    if (clients != null) {
      clients.close();
    }
  }
}
