package dev.throughline.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** With {@code throughline.only-packages}, a task's body decides whether it is followed. */
class WhoseTaskTest {
  private static final String PASSED_OVER = "  org.example.pump.Pump: ";

  static List<Path> jdks() throws IOException {
    return Jvm.jdks();
  }

  @ParameterizedTest
  @MethodSource("jdks")
  void anUnknownLibrarysTaskHasNoIdAndIsCounted(Path jdk) throws Exception {
    Jvm.Run run = play(new Jvm(jdk, Jvm.ONLY_OURS, Jvm.AGENT), "none");

    assertThat(run.startingWith(PASSED_OVER)).hasSize(1);
    assertThat(run.lines()).anyMatch(line -> line.contains("add its package to"));
  }

  @Test
  void itIsFollowedIfOwnPackagesNamesItOrWithoutTheSetting() throws Exception {
    Jvm named = new Jvm(Jvm.ONLY_OURS, "-Dthroughline.own-packages=org.example", Jvm.AGENT);

    for (Jvm jvm : List.of(named, new Jvm(Jvm.AGENT))) {
      assertThat(play(jvm, "A").startingWith(PASSED_OVER)).isEmpty();
    }
  }

  private static Jvm.Run play(Jvm jvm, String librarysId) throws Exception {
    Jvm.Run run =
        jvm.run(
            Jvm.libraries("context-core|slf4j-api|logback|guava|failureaccess"),
            "WhoseTask",
            librarysId);
    assertThat(run.results())
        .hasSizeGreaterThan(17)
        .allMatch(line -> line.matches(".*: (.+): \\1"));
    assertThat(run.fromAgent()).isEmpty();
    return run;
  }
}
