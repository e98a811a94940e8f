package dev.throughline.examples;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.throughline.brokers.AmqpBroker;
import dev.throughline.brokers.KafkaBroker;
import dev.throughline.internal.diagnostics.Places;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class EndToEndTest {
  private static final long REQUESTS = 5_000;

  private final Logger ours = (Logger) LoggerFactory.getLogger("dev.throughline");
  private final ListAppender<ILoggingEvent> log = new ListAppender<>();

  @BeforeEach
  void listen() {
    Places.reset();
    log.start();
    ours.addAppender(log);
  }

  @AfterEach
  void stopListening() {
    ours.detachAppender(log);
  }

  private List<String> warnings() {
    return log.list.stream()
        .filter(line -> line.getLevel().isGreaterOrEqual(Level.WARN))
        .map(ILoggingEvent::getFormattedMessage)
        .toList();
  }

  @Test
  void eachPlantedFaultIsFoundFromTheDefaultLogAlone() throws Exception {
    var findings = Chain.runWithFaults(KafkaBroker.shared(), AmqpBroker.shared());

    assertThat(findings.faultCount()).isPositive();
    assertThat(warnings())
        .satisfiesExactlyInAnyOrder(
            line ->
                assertThat(line)
                    .startsWith("Unread id header")
                    .contains("on grpc", "add x-flow-id to throughline.also-read")
                    .doesNotContain("request-0"),
            line ->
                assertThat(line)
                    .startsWith("Received without an id")
                    .contains("chain-", "on kafka"),
            line ->
                assertThat(line)
                    .startsWith("Sent outside any request")
                    .contains("Chain.publish(", "over rabbitmq", "Trace.wrap"));
  }

  @Test
  void everyHandlerSeesItsRequestsIdAndNoThreadKeepsOne() throws Exception {
    var findings = Chain.run(KafkaBroker.shared(), AmqpBroker.shared(), REQUESTS, 32);

    assertThat(findings.firstFaults())
        .as("the first of %d faults", findings.faultCount())
        .isEmpty();
    assertThat(findings.visits())
        .containsOnlyKeys(Chain.PLACES)
        .allSatisfy((place, visits) -> assertThat(visits).as(place).isEqualTo(REQUESTS));
    assertThat(findings.idleChecks()).containsOnlyKeys(Chain.THREADS);
    assertThat(warnings()).isEmpty();
  }
}
