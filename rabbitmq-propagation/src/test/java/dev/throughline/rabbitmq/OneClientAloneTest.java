package dev.throughline.rabbitmq;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.rabbitmq.internal.messages.Handlers;
import java.io.File;
import java.lang.reflect.Field;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A user of one client needs neither of the others. */
class OneClientAloneTest {
  private static final List<String> CLIENTS =
      List.of(
          "/rabbitmq/amqp-client/", "/rabbitmq/client/amqp-client/", "/rabbitmq/stream-client/");

  @ParameterizedTest
  @CsvSource({
    "0, RabbitTrace, com.rabbitmq.client.ConnectionFactory, com.rabbitmq.client.ConnectionFactory",
    "1, RabbitAmqpTrace, com.rabbitmq.client.amqp.impl.AmqpEnvironmentBuilder, com.rabbitmq.client.amqp.impl.AmqpEnvironmentBuilder",
    "2, RabbitStreamTrace, com.rabbitmq.stream.EnvironmentBuilder, com.rabbitmq.stream.impl.StreamEnvironmentBuilder"
  })
  void installsWithTheOthersOffTheClassPath(
      int client, String entry, String parameter, String builder) throws Exception {
    List<URL> path = new ArrayList<>();
    int leftOut = 0;
    for (String jar : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      if (jar.contains(CLIENTS.get(client)) || CLIENTS.stream().noneMatch(jar::contains)) {
        path.add(Path.of(jar).toUri().toURL());
      } else {
        leftOut++;
      }
    }
    assertThat(leftOut).isEqualTo(2);

    try (var loader =
        new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Object made = loader.loadClass(builder).getConstructor().newInstance();
      loader
          .loadClass("dev.throughline.rabbitmq." + entry)
          .getMethod("install", loader.loadClass(parameter))
          .invoke(null, made);
      Class.forName(Handlers.class.getName(), true, loader);

      Field slot = made.getClass().getDeclaredField("observationCollector");
      slot.setAccessible(true);
      assertThat(slot.get(made).getClass().getName()).startsWith("dev.throughline.rabbitmq.");
    }
  }
}
