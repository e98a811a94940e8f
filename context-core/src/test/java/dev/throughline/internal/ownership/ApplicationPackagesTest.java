package dev.throughline.internal.ownership;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.internal.ownership.OwnCode.Verdict;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.slf4j.Logger;

/** SLF4J's and JUnit's classes stand for code in jars that the guess takes for libraries. */
class ApplicationPackagesTest {
  private final OwnCode code = new OwnCode(OwnCode.class);

  @AfterEach
  void forget() {
    OwnCode.useApplications(List.of());
    OwnCode.useOnly(List.of());
  }

  @Test
  void theyAddToTheGuessAndToOwnPackages() {
    assertThat(code.of(Logger.class, List.of())).isEqualTo(Verdict.LIBRARY);

    OwnCode.useApplications(List.of("org.slf4j"));

    assertThat(code.of(Logger.class, List.of())).isEqualTo(Verdict.OWN_BY_NAME);
    assertThat(code.of(Test.class, List.of("org.junit"))).isEqualTo(Verdict.OWN_BY_NAME);
    assertThat(code.of(getClass(), List.of()).isOwn()).isTrue();
  }

  @Test
  void theyDoNotWidenOnlyPackages() {
    OwnCode.useOnly(List.of("org.junit"));
    OwnCode.useApplications(List.of("org.slf4j"));

    assertThat(code.of(Logger.class, List.of())).isEqualTo(Verdict.LIBRARY);
  }

  @Test
  void aWholeDomainIsNobodys() {
    OwnCode.useApplications(List.of("org", ""));

    assertThat(code.of(Logger.class, List.of())).isEqualTo(Verdict.LIBRARY);
  }
}
