package dev.throughline.examples.demo;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;

/** A topic for one run, so that runs on an external broker do not see each other's records. */
final class TemporaryTopic implements AutoCloseable {
  private final Admin admin;
  private final String name;

  TemporaryTopic(String bootstrapServers, String name)
      throws ExecutionException, InterruptedException {
    this.name = name;
    this.admin =
        Admin.create(
            Map.of(
                "bootstrap.servers",
                bootstrapServers,
                "request.timeout.ms",
                20_000,
                "default.api.timeout.ms",
                20_000));
    try {
      admin.createTopics(List.of(new NewTopic(name, Optional.of(1), Optional.empty()))).all().get();
    } catch (ExecutionException | InterruptedException e) {
      admin.close();
      throw e;
    }
  }

  @Override
  public void close() {
    try (admin) {
      admin.deleteTopics(List.of(name)).all().toCompletionStage().toCompletableFuture().join();
    }
  }
}
