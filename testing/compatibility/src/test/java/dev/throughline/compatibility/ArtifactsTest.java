package dev.throughline.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.net.JarURLConnection;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArtifactsTest {
  @ParameterizedTest
  @CsvSource({
    "dev.throughline, Trace",
    "dev.throughline.grpc, GrpcTrace",
    "dev.throughline.kafka, KafkaTrace",
    "dev.throughline.rabbitmq, RabbitTrace",
    "dev.throughline.http, HttpTrace",
    "dev.throughline.logging, AccessLog",
    "dev.throughline.errors, Problem",
    "dev.throughline.store, LogStore",
    "dev.throughline.viewer, Throughline",
    "dev.throughline.spring, ThroughlineAutoConfiguration",
    "dev.throughline.testing, WithId"
  })
  void aModuleKeepsItsNameAndExportsThePackageOfThatName(String name, String member)
      throws Exception {
    URL found = getClass().getResource("/" + name.replace('.', '/') + "/" + member + ".class");
    assumeTrue(found.getProtocol().equals("jar"), "The jars are not built yet: run mvn verify");
    Path jar = Path.of(((JarURLConnection) found.openConnection()).getJarFileURL().toURI());

    ModuleDescriptor module = ModuleFinder.of(jar).findAll().iterator().next().descriptor();

    assertThat(module.name()).isEqualTo(name);
    Stream<String> exported =
        module.isAutomatic()
            ? module.packages().stream()
            : module.exports().stream()
                .filter(exports -> !exports.isQualified())
                .map(ModuleDescriptor.Exports::source);
    assertThat(exported).contains(name);
  }

  /** These jars are not on the tests' class path, so their builds are read. */
  @ParameterizedTest
  @CsvSource({
    "kotlin-coroutines, <module.name>dev.throughline.kotlin</module.name>",
    "agent, <artifactId>throughline-agent</artifactId>",
    "agent, <finalName>throughline-agent</finalName>"
  })
  void theAgentAndTheKotlinModuleKeepTheirNames(String module, String name) {
    assertThat(Path.of("../../extensions", module, "pom.xml")).content().contains(name);
  }

  @Test
  void theBomKeepsItsArtifacts() throws IOException {
    assertThat(Files.readString(Path.of("../../extensions/bom/pom.xml")))
        .contains(
            Stream.of(
                    "throughline-bom",
                    "context-core",
                    "grpc-interceptors",
                    "kafka-propagation",
                    "rabbitmq-propagation",
                    "http-propagation",
                    "request-logging",
                    "error-codes",
                    "log-store",
                    "throughline-spring-boot-starter",
                    "kotlin-coroutines",
                    "throughline-agent",
                    "test-kit")
                .map(artifact -> "<artifactId>" + artifact + "</artifactId>")
                .toList());
  }
}
