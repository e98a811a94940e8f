package dev.throughline.compatibility;

import static dev.throughline.compatibility.ModularProgram.compile;
import static dev.throughline.compatibility.ModularProgram.jars;
import static dev.throughline.compatibility.ModularProgram.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.throughline.brokers.AmqpBroker;
import dev.throughline.brokers.KafkaBroker;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Programs on the module path. None is given the jars of JSpecify or Error Prone. */
class ModulePathTest {
  private static final String CORE = "context-core slf4j-api ";
  private static final String TRANSPORTS =
      """
      grpc-interceptors grpc-api grpc-core grpc-stub grpc-util grpc-netty-shaded perfmark-api
      guava failureaccess kafka-propagation kafka-clients rabbitmq-propagation amqp-client
      netty-buffer netty-codec-base netty-common netty-handler netty-resolver netty-transport
      netty-transport-native-unix-common
      """;
  private static final String STORE =
      """
      log-store request-logging logback-classic logback-core logstash-logback-encoder sqlite-jdbc
      jackson-databind jackson-core jackson-annotations
      """;
  private static final String OTHERS =
      "http-propagation error-codes throughline-spring-boot-starter test-kit";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {"context-core", "grpc-interceptors", "kafka-propagation", "rabbitmq-propagation"})
  void aNamedModuleExportsItsApiAlone(String artifact) {
    ModuleDescriptor module =
        ModuleFinder.of(Path.of(jars(artifact))).findAll().iterator().next().descriptor();

    assertThat(module.exports())
        .filteredOn(exports -> !exports.isQualified())
        .extracting(ModuleDescriptor.Exports::source)
        .containsExactly(module.name());
  }

  @Test
  void theCoreNeedsOnlySlf4j() throws Exception {
    assertThat(run(compile("core", jars(CORE), folder).allAsModules()).lines())
        .containsExactly("task A");
  }

  @Test
  void anApplicationCannotCompileAgainstAnInternalPackage() {
    String libraries = jars(CORE);

    assertThatThrownBy(() -> compile("trespass", libraries, folder))
        .hasMessageContaining("dev.throughline.internal.versions");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theTransportsCarryTheIdWithoutKafkaStreams(boolean asModules) throws Exception {
    ModularProgram program = compile("transports", jars(CORE + TRANSPORTS), folder);

    String out =
        run(
            asModules ? program.allAsModules() : program.onlyTheCoreAsAModule(),
            KafkaBroker.shared().bootstrapServers(),
            AmqpBroker.shared().uri());

    assertThat(out.lines()).containsExactly("grpc A", "kafka B", "rabbitmq C");
  }

  @Test
  void theStreamsHookWorksWhereKafkaStreamsIsPresent() throws Exception {
    ModularProgram program =
        compile("streams", jars(CORE + "kafka-propagation kafka-clients kafka-streams"), folder);

    assertThat(run(program.allAsModules()).lines()).containsExactly("processor A");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theExtensionsLogARequestThatTheViewerThenShows(boolean asModules) throws Exception {
    ModularProgram program =
        compile("extensions", jars(CORE + STORE + OTHERS), folder.resolve("app"));
    String store = folder.resolve("logs.sqlite").toString();
    List<String> options = new ArrayList<>();
    options.add("-DLOG_STORE=" + store);
    options.add(
        "-Dlogback.configurationFile=" + ModularProgram.SOURCES.resolve("extensions/logback.xml"));
    options.addAll(asModules ? program.allAsModules() : program.onlyTheCoreAsAModule());
    List<String> viewer =
        List.of(
            "--module-path=" + jars(CORE + STORE + "log-viewer picocli"),
            "--add-modules=ALL-MODULE-PATH",
            "--module=dev.throughline.viewer/dev.throughline.viewer.Throughline");

    String console = run(options);
    String shown = run(viewer, "show", "--json", "A", store);

    for (String out : List.of(console, shown)) {
      assertThat(Json.lines(out))
          .extracting(line -> line.path("requestId").asText() + " " + line.path("message").asText())
          .contains("A paying", "A status 409");
    }
  }
}
