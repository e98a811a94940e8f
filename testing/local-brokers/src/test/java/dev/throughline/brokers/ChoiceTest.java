package dev.throughline.brokers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChoiceTest {
  private final Properties original = (Properties) System.getProperties().clone();
  @TempDir private Path folder;

  @AfterEach
  void restoreProperties() {
    System.setProperties(original);
  }

  @Test
  void unknownModeIsRefusedWithTheKnownOnes() {
    System.setProperty("brokers", "docker");
    String message =
        "-Dbrokers=docker is not known: use native, containers or external, or leave it out.";
    assertThatIllegalArgumentException().isThrownBy(KafkaBroker::start).withMessage(message);
    assertThatIllegalArgumentException().isThrownBy(AmqpBroker::start).withMessage(message);
  }

  @Test
  void nativeWithoutRabbitMqSaysWhatToInstall() {
    choose("native", folder.resolve("missing"));
    assertThatIllegalStateException()
        .isThrownBy(AmqpBroker::start)
        .withMessageContaining("apt-get install rabbitmq-server");
  }

  @Test
  void qpidStandsInForAMissingRabbitMq() {
    choose("", folder.resolve("missing"));
    try (AmqpBroker broker = AmqpBroker.start()) {
      assertThat(broker.isRabbitMq()).isFalse();
      System.setProperty("brokers.rabbitmq-4", "true");
      assertThatIllegalStateException()
          .isThrownBy(broker::isRabbitMq4)
          .withMessageContaining("conda-forge rabbitmq-server");
    }
  }

  @Test
  void failedStartShowsTheServersOutput() throws Exception {
    assumeTrue(RabbitMqInstallation.server().isPresent(), AmqpBroker.INSTALL_RABBITMQ);
    Path broken =
        Files.writeString(folder.resolve("broken"), "#!/bin/sh\necho disk full; exit 3\n");
    assertThat(broken.toFile().setExecutable(true)).isTrue();
    choose("native", broken);
    assertThatIllegalStateException()
        .isThrownBy(AmqpBroker::start)
        .withMessageContainingAll("status 3", "disk full");
  }

  @Test
  void externalWithoutAnAddressNamesTheVariable() {
    assumeTrue(System.getenv("AMQP_URI") == null, "Unset AMQP_URI");
    System.setProperty("brokers", " External ");
    assertThatIllegalStateException()
        .isThrownBy(AmqpBroker::start)
        .withMessageContaining("AMQP_URI");
  }

  private static void choose(String mode, Path rabbitMq) {
    System.setProperty("brokers", mode);
    System.setProperty("brokers.rabbitmq-server", rabbitMq.toString());
  }
}
