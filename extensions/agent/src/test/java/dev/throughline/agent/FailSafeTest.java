package dev.throughline.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;

/** What the agent does when it is not told enough, is told wrongly, or does not fit. */
class FailSafeTest {
  private static final String HOSTS = "-Dthroughline.hosts=127.0.0.1";
  private static final List<String> ID_FOR_ONE_HOST = List.of("127.0.0.1 A", "localhost null");

  @TempDir private Path folder;

  @Test
  void anIdGoesOnlyToTheListedHostsAlsoWithoutSlf4j() throws Exception {
    Jvm.Run run = new Jvm(HOSTS, Jvm.ONLY_OURS, Jvm.AGENT, Jvm.AGENT).run(List.of(), "Caller");

    assertThat(run.results()).isEqualTo(ID_FOR_ONE_HOST);
    assertThat(run.lines()).hasSize(2);
  }

  @Test
  void withNoHostsNoCallHasTheIdAndOneLineSaysSo() throws Exception {
    Jvm.Run run = new Jvm(Jvm.AGENT).run(List.of(), "Caller");

    assertThat(run.results()).containsExactly("127.0.0.1 null", "localhost null");
    assertThat(run.fromAgent()).singleElement().asString().contains("throughline.hosts");
  }

  @Test
  void theReportNamesWhatIsCoveredAndWhatIsNot() throws Exception {
    Jvm.Run run =
        new Jvm(
                "-Dthroughline.agent.report=TRUE",
                "-Dthroughline.agent.disable=kafka",
                "-Dthroughline.agent.disabel=x",
                Jvm.AGENT)
            .start(List.of("-version"));

    assertThat(String.join("\n", run.fromAgent()))
        .contains(
            "threads covers CompletableFuture",
            "servlet covers Tomcat",
            "kafka is not covered",
            "unknown setting throughline.agent.disabel")
        .doesNotContain("kafka covers");
  }

  @ParameterizedTest
  @CsvSource({
    "-Dthroughline.agent.disable=thread, '[threads, grpc, kafka, rabbitmq, servlet, http-client]'",
    "-Dthroughline.agent.report=yes, true or false",
    "-Dthroughline.trust-inbound=maybe, throughline.trust-inbound",
    "-Dthroughline.generator=uuid9, throughline.generator"
  })
  void aBadSettingStopsTheStart(String setting, String message) throws Exception {
    Jvm.Run run = new Jvm(setting, Jvm.AGENT).run(List.of(), "Caller");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.lines()).singleElement().asString().contains(message);
  }

  @Test
  void soDoTextAfterTheJarABadVariableAndAClassThatIsNotThere() throws Exception {
    assertThat(new Jvm(Jvm.AGENT + "=report").run(List.of(), "Caller").status()).isEqualTo(2);
    assertThat(
            new Jvm(Jvm.AGENT).with("THROUGHLINE_HEADER", "a\nb").run(List.of(), "Caller").lines())
        .singleElement()
        .asString()
        .contains("throughline.header");

    Jvm.Run run =
        new Jvm("-Dthroughline.generator=com.acme.Missing", Jvm.ONLY_OURS, Jvm.AGENT)
            .run(List.of(), "Caller");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.lines().get(0)).contains("throughline.generator");
  }

  @Test
  void aHookThatDoesNotFitTheJdkIsLeftOutAloneWithOneLine() throws Exception {
    Jvm.Run run = onJdkWithout("java/util/Timer", "sched");

    assertThat(run.results()).isEqualTo(ID_FOR_ONE_HOST);
    assertThat(run.fromAgent()).singleElement().asString().contains("not covered: Timer", "sched");
  }

  @Test
  void ifWorkersCannotBeToldFromTasksNoHandOffIsFollowed() throws Exception {
    Jvm.Run run = onJdkWithout("java/util/concurrent/DelayQueue", "take");

    assertThat(run.results()).hasSize(2).doesNotContain("127.0.0.1 A");
    assertThat(run.fromAgent())
        .hasSize(2)
        .last()
        .asString()
        .contains("no hand-off between threads");
  }

  @Test
  void aLibrarysClassThatCannotBeRewrittenRunsAsItIsWithOneLine() throws Exception {
    compile(
        "package io.grpc.internal; public class ServerImplBuilder {"
            + " public static void main(String[] a) { System.out.println(\"= ran\"); } }",
        "ServerImplBuilder");

    Jvm.Run run =
        new Jvm(Jvm.AGENT)
            .start(List.of("-cp", folder.toString(), "io.grpc.internal.ServerImplBuilder"));

    assertThat(run.results()).containsExactly("ran");
    assertThat(run.fromAgent()).singleElement().asString().contains("not covered: gRPC servers");
  }

  @Test
  void besideAnOlderCoreTheApplicationRunsAndIsToldWhatToDo() throws Exception {
    compile("package dev.throughline; public class Trace {}", "Trace");

    Jvm.Run run = new Jvm(HOSTS, Jvm.AGENT).run(List.of(folder), "Caller");

    assertThat(run.results()).containsExactly("127.0.0.1 null", "localhost null");
    assertThat(run.fromAgent()).hasSize(2).allMatch(line -> line.contains("and the agent is"));
  }

  @Test
  void webApplicationsHaveTheirOwnContextsAndAreFreedWhenUndeployed() throws Exception {
    for (String name : List.of("with-core", "without")) {
      Path lib = Files.createDirectories(folder.resolve(name + "/WEB-INF/lib"));
      for (Path jar :
          Jvm.libraries("slf4j-api|logback" + (name.equals("without") ? "" : "|context-core"))) {
        Files.copy(jar, lib.resolve(jar.getFileName()));
      }
      Path classes = Files.createDirectories(lib.resolveSibling("classes/com/acme"));
      Files.copy(Jvm.PROGRAMS.resolve("com/acme/Page.class"), classes.resolve("Page.class"));
    }

    Jvm.Run run =
        new Jvm(Jvm.AGENT)
            .run(
                Jvm.libraries("tomcat-embed-core|annotations?-api"),
                "Container",
                folder.toString());

    assertThat(run.results()).containsExactly("with-core", "without", "freed", "freed");
    assertThat(run.fromAgent()).isEmpty();
  }

  @Test
  void theJarIsSmallAndShowsTheApplicationNothingButTheAgent() throws IOException {
    File file = new File("target/throughline-agent.jar");
    assertThat(file.length()).isLessThan(2_000_000);
    try (JarFile jar = new JarFile(file)) {
      assertThat(jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class")))
          .allMatch(
              name -> name.matches("dev/throughline/agent/.*|java/util/concurrent/Throughline.*"));
    }
  }

  /** Stands in for a later JDK, in which a method has another name. */
  private Jvm.Run onJdkWithout(String type, String method) throws Exception {
    ClassWriter changed = new ClassWriter(0);
    ClassVisitor renaming =
        new ClassRemapper(
            changed,
            new Remapper(Opcodes.ASM9) {
              @Override
              public String mapMethodName(String owner, String name, String descriptor) {
                return (owner.equals(type) && name.equals(method)) ? "renamed" : name;
              }
            });
    new ClassReader(type).accept(renaming, 0);
    Path file = folder.resolve(type + ".class");
    Files.createDirectories(file.getParent());
    Files.write(file, changed.toByteArray());
    return new Jvm("--patch-module", "java.base=" + folder, HOSTS, Jvm.AGENT)
        .run(List.of(), "Caller");
  }

  private void compile(String source, String name) throws IOException {
    Path file = Files.writeString(folder.resolve(name + ".java"), source);
    int status =
        ToolProvider.findFirst("javac")
            .orElseThrow()
            .run(System.out, System.err, "-proc:none", "-d", folder.toString(), file.toString());
    assertThat(status).isZero();
  }
}
