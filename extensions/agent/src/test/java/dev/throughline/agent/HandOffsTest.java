package dev.throughline.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * With nothing wrapped, each hand-off has its own request's id, or is one that is known to have
 * none.
 */
class HandOffsTest {
  private static final List<Path> LIBRARIES =
      Jvm.libraries(
          "context-core|slf4j-api|logback|guava|failureaccess|grpc|netty|okhttp|okio|kotlin-stdlib|reactor-core|reactive-streams|rxjava");

  private static final List<String> JDK_WITHOUT_ID =
      List.of(
          "A's is taken out of a ArrayBlockingQueue: B: none",
          "A's is taken out of a LinkedBlockingDeque: B: none",
          "A's is taken out of a LinkedTransferQueue: B: none",
          "A's is taken out of a PriorityBlockingQueue: B: none",
          "a serial executor that drains: B A: none none",
          "a serial executor that chains: B A: B none",
          "a publisher's items: B A: none none");

  static List<Path> jdks() throws IOException {
    return Jvm.jdks();
  }

  /** The JVM does not verify its own classes unless it is asked to. */
  @ParameterizedTest
  @MethodSource("jdks")
  void inTheJdk(Path jdk) throws Exception {
    Jvm.Run run = new Jvm(jdk, "-Xverify:all", Jvm.AGENT).run(LIBRARIES, "JdkHandOffs");

    assertThat(notRight(run)).isEqualTo(JDK_WITHOUT_ID);
    assertThat(run.results()).hasSizeGreaterThan(55);
    assertThat(run.fromAgent()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("jdks")
  void inAndOutOfQueues(Path jdk) throws Exception {
    Jvm.Run run = new Jvm(jdk, Jvm.AGENT).run(LIBRARIES, "QueueHandOffs");

    assertThat(notRight(run)).isEmpty();
    assertThat(run.results()).hasSize(28);
    assertThat(run.fromAgent()).isEmpty();
  }

  /** After another agent, the JDK's classes are loaded and can get no field. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void besideOpenTelemetrysAgent(boolean first) throws Exception {
    List<Path> jdks = jdks();
    Jvm.Run run =
        new Jvm(
                jdks.get(jdks.size() - 1),
                first ? Jvm.AGENT : Jvm.OTEL,
                first ? Jvm.OTEL : Jvm.AGENT)
            .run(LIBRARIES, "JdkHandOffs");

    assertThat(notRight(run)).isEqualTo(JDK_WITHOUT_ID);
    assertThat(run.fromAgent()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("jdks")
  void inLibraries(Path jdk) throws Exception {
    Jvm.Run run = new Jvm(jdk, Jvm.AGENT).run(LIBRARIES, "LibraryHandOffs");

    assertThat(notRight(run))
        .containsExactly(
            "a Reactor sink that B and A share: B A: none none",
            "an RxJava subject that B and A share: B A: none none");
    assertThat(run.results()).hasSize(21);
    assertThat(run.fromAgent()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"JdkHandOffs", "LibraryHandOffs"})
  void onlyPackagesChangesNoneOfThemAndSilencesTheAdvice(String program) throws Exception {
    List<Path> jdks = jdks();
    Path jdk = jdks.get(jdks.size() - 1);
    Jvm.Run without = new Jvm(jdk, Jvm.AGENT).run(LIBRARIES, program);
    Jvm.Run with = new Jvm(jdk, Jvm.ONLY_OURS, Jvm.AGENT).run(LIBRARIES, program);

    assertThat(with.results()).isNotEmpty().isEqualTo(without.results());
    assertThat(without.startingWith(Jvm.ADVICE)).hasSize(1);
    assertThat(with.startingWith("Throughline agent: ")).isEmpty();
  }

  @Test
  void withThreadsDisabledTheProgramSeesWhatItDoesWithoutTheAgent() throws Exception {
    Jvm.Run bare = new Jvm().run(LIBRARIES, "LibraryHandOffs");
    Jvm.Run disabled =
        new Jvm(Jvm.AGENT)
            .with("THROUGHLINE_AGENT_DISABLE", " Threads ,grpc")
            .run(LIBRARIES, "LibraryHandOffs");

    assertThat(notRight(bare)).hasSize(21);
    assertThat(disabled.results()).isEqualTo(bare.results());
    assertThat(disabled.lines()).noneMatch(line -> line.contains("Unknown setting"));
  }

  private static List<String> notRight(Jvm.Run run) {
    return run.results().stream().filter(line -> !line.matches(".*: (.+): \\1")).toList();
  }
}
