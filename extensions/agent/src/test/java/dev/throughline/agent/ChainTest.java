package dev.throughline.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.UnixOperatingSystemMXBean;
import dev.throughline.brokers.AmqpBroker;
import dev.throughline.brokers.KafkaBroker;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole chain on real brokers. */
class ChainTest {
  private static final String HOSTS = "-Dthroughline.hosts=127.0.0.1";
  private static final List<String> STEPS =
      List.of(
          "1 filter",
          "2 gateway",
          "3 orders",
          "4 billing",
          "5 pool",
          "6 notifier",
          "7 courier",
          "8 reply");
  private static final String FOR_BOOT =
      "spring|tomcat|jakarta.annotation|micrometer|commons-logging|jspecify|slf4j-api|logback|grpc|guava"
          + "|failureaccess|perfmark|kafka-clients|/rabbitmq/amqp-client|netty";

  @ParameterizedTest
  @ValueSource(strings = {"tomcat", "jetty"})
  void everyStepHasTheIdWithNoDependencyOfOurs(String container) throws Exception {
    List<Path> jdks = Jvm.jdks();
    Path jdk = jdks.get(container.equals("jetty") ? jdks.size() - 1 : 0);

    assertAllRight(
        5_000, withBrokers(new Jvm(jdk, HOSTS, Jvm.AGENT)).run(Jvm.others(), "Shop", container));
  }

  @ParameterizedTest
  @ValueSource(strings = {"tomcat", "jetty"})
  void fiveThousandRequestsThatAreOpenAtOnceKeepTheirIds(String container) throws Exception {
    assumeTrue(
        ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean system
            && system.getMaxFileDescriptorCount() >= 12_000,
        "Both ends of 5,000 connections need 12,000 open files: raise ulimit -n");
    List<Path> jdks = Jvm.jdks();
    Path jdk = jdks.get(container.equals("tomcat") ? jdks.size() - 1 : 0);
    Jvm jvm = new Jvm(jdk, HOSTS, "-Xmx1g", Jvm.AGENT);

    assertAllRight(5_000, withBrokers(jvm).run(Jvm.others(), "RushedShop", container));
  }

  @Test
  void withoutTheAgentNoStepHasIt() throws Exception {
    Jvm.Run run = withBrokers(new Jvm("-Dorders=20")).run(Jvm.others(), "Shop", "tomcat");

    assertThat(run.results()).isEqualTo(STEPS.stream().map(step -> step + " none 20").toList());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void besideOpenTelemetrysAgent(boolean first) throws Exception {
    Jvm jvm = new Jvm(HOSTS, first ? Jvm.AGENT : Jvm.OTEL, first ? Jvm.OTEL : Jvm.AGENT);

    assertAllRight(5_000, withBrokers(jvm).run(Jvm.others(), "Shop", "tomcat"));
  }

  @Test
  void fromASpringBootJarWithOnlyPackages(@TempDir Path folder) throws Exception {
    List<Path> libraries = new ArrayList<>(Jvm.libraries(FOR_BOOT));
    libraries.retainAll(Jvm.others());
    Path jar = BootJar.write(folder.resolve("shop.jar"), "com.acme.BootShop", libraries);

    assertAllRight(
        5_000,
        withBrokers(new Jvm(HOSTS, Jvm.ONLY_OURS, Jvm.AGENT))
            .start(List.of("-jar", jar.toString())));
  }

  @ParameterizedTest
  @ValueSource(strings = {"tomcat", "jetty"})
  void besideTheApplicationsOwnAdaptersEachHopHappensOnce(String container) throws Exception {
    Jvm jvm = new Jvm(HOSTS, "-Dorders=100", Jvm.AGENT);

    assertEachHopOnce(withBrokers(jvm).run(Jvm.libraries("."), "WiredShop", container));
  }

  @Test
  void besideTheStarterEachHopHappensOnce() throws Exception {
    Jvm jvm =
        new Jvm(
            HOSTS,
            "-Dorders=100",
            "-Dthroughline.hop-listeners=com.acme.WiredShop$Counter",
            Jvm.AGENT);

    assertEachHopOnce(
        withBrokers(jvm)
            .run(Jvm.libraries(FOR_BOOT + "|context-core|-propagation|-interceptors"), "BootShop"));
  }

  @Test
  void throughRabbitMqsNewerClients() throws Exception {
    assumeTrue(AmqpBroker.shared().isRabbitMq4(), AmqpBroker.INSTALL_RABBITMQ_4);
    Jvm jvm = new Jvm(Jvm.AGENT).with("THROUGHLINE_FIELDS", "tenant");

    Jvm.Run run =
        withBrokers(jvm).run(Jvm.others(), "NewerRabbit", AmqpBroker.shared().streamUri());

    assertThat(run.results()).containsExactly("A acme");
  }

  private static Jvm withBrokers(Jvm jvm) {
    return jvm.with("AMQP_URI", AmqpBroker.shared().uri())
        .with("KAFKA_BOOTSTRAP_SERVERS", KafkaBroker.shared().bootstrapServers());
  }

  private static void assertAllRight(int orders, Jvm.Run run) {
    assertThat(run.results()).isEqualTo(allRight(orders));
    assertThat(run.fromAgent()).isEmpty();
  }

  private static void assertEachHopOnce(Jvm.Run run) {
    List<String> expected = new ArrayList<>(allRight(100));
    expected.addAll(
        List.of(
            "hop grpc right 100",
            "hop http right 200",
            "hop kafka right 100",
            "hop rabbitmq right 100"));
    assertThat(run.results()).isEqualTo(expected);
    assertThat(run.fromAgent()).isEmpty();
  }

  private static List<String> allRight(int orders) {
    return STEPS.stream().map(step -> step + " right " + orders).toList();
  }
}
