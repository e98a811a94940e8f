package dev.throughline.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.brokers.AmqpBroker;
import dev.throughline.brokers.KafkaBroker;
import org.junit.jupiter.api.Test;

class EndToEndTest {
  private static final long REQUESTS = 5_000;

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
  }
}
