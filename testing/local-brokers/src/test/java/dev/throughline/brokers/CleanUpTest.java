package dev.throughline.brokers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs both brokers in a JVM that has nothing but this module on its class path. */
class CleanUpTest {
  @TempDir private Path temporary;
  private Process application;
  private List<ProcessHandle> descendants;

  static final class Application {
    public static void main(String[] args) throws IOException {
      try (var kafka = KafkaBroker.start();
          var amqp = AmqpBroker.start()) {
        System.out.println("ready");
        System.in.read();
      }
    }

    private Application() {}
  }

  @BeforeEach
  void startApplication() throws Exception {
    assumeTrue(
        Mode.current() == Mode.AUTOMATIC || Mode.current() == Mode.NATIVE, "Leave out -Dbrokers");
    application =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Dsun.misc.unsafe.memory.access=allow", // Or Java 25 warns of Kafka's use of it.
                "-Djava.io.tmpdir=" + temporary,
                "-Dbrokers.rabbitmq-server=" + System.getProperty("brokers.rabbitmq-server", ""),
                "-cp",
                locationOf(KafkaBroker.class) + File.pathSeparator + locationOf(getClass()),
                Application.class.getName())
            .redirectErrorStream(true)
            .start();
    assertThat(application.inputReader(UTF_8).lines().takeWhile(line -> !line.equals("ready")))
        .as("one line for each broker, and no noise")
        .hasSize(2)
        .allMatch(line -> line.startsWith("Using "));
    descendants = application.descendants().toList();
    assertThat(temporary).isNotEmptyDirectory();
  }

  @AfterEach
  void endApplication() {
    if (application != null) {
      application.destroyForcibly();
    }
  }

  @Test
  void closeLeavesNoThreadProcessOrFile() throws Exception {
    application.getOutputStream().close();
    assertNothingIsLeft();
    assertThat(application.exitValue()).isZero();
  }

  @Test
  void signalLeavesNoProcessOrFile() throws Exception {
    application.toHandle().destroy();
    assertNothingIsLeft();
  }

  @Test
  void rabbitMqDoesNotOutliveAKilledJvm() {
    assumeTrue(!descendants.isEmpty(), AmqpBroker.INSTALL_RABBITMQ);
    application.toHandle().destroyForcibly();
    await().atMost(Duration.ofMinutes(1)).untilAsserted(this::assertNoProcessIsLeft);
  }

  private void assertNothingIsLeft() throws InterruptedException {
    assertThat(application.waitFor(1, TimeUnit.MINUTES)).as("the JVM has exited").isTrue();
    assertThat(application.inputReader(UTF_8).lines()).isEmpty();
    assertNoProcessIsLeft();
    assertThat(temporary).isEmptyDirectory();
  }

  private void assertNoProcessIsLeft() {
    assertThat(descendants.stream().flatMap(process -> process.info().command().stream()))
        .isEmpty();
  }

  private static Path locationOf(Class<?> type) throws Exception {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
  }
}
