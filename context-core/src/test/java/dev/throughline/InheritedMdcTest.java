package dev.throughline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;

/** A process has one back end, so each of these runs a JVM of its own, on Log4j2. */
class InheritedMdcTest {
  static final class Application {
    private Application() {}

    public static void main(String[] args) throws Exception {
      ExecutorService raw = Executors.newSingleThreadExecutor();
      ExecutorService pool = Trace.wrap(raw);
      Callable<String> line = () -> new TreeMap<>(MDC.getCopyOfContextMap()).toString();
      MDC.put("region", "eu");
      try (Scope alice = Trace.open("alice")) {
        Trace.put("userId", "alice");
        raw.submit(line).get();
      }
      try (Scope bob = Trace.open("bob")) {
        System.out.println("wrapped " + pool.submit(line).get());
        System.out.println("afterwards " + raw.submit(line).get());
      }
      raw.shutdown();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aScopeShowsItsOwnFieldsOnlyAndInheritanceIsWarnedOfOnce(boolean inherits) throws Exception {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Dslf4j.provider=org.apache.logging.slf4j.SLF4JServiceProvider",
                "-Dlog4j2.configurationFile=none",
                "-Dlog4j2.level=WARN",
                "-Dlog4j2.isThreadContextMapInheritable=" + inherits,
                "-cp",
                System.getProperty("java.class.path")
                    + File.pathSeparator
                    + "target/dependency/log4j-slf4j2-impl.jar",
                Application.class.getName())
            .redirectErrorStream(true)
            .start();
    List<String> output = process.inputReader(UTF_8).lines().toList();

    assertThat(process.waitFor()).as("%s", output).isZero();
    assertThat(output)
        .containsSequence(
            inherits ? "wrapped {region=eu, requestId=bob}" : "wrapped {requestId=bob}",
            inherits ? "afterwards {region=eu}" : "afterwards {}");
    assertThat(output)
        .filteredOn(line -> line.contains("copies the MDC"))
        .hasSize(inherits ? 1 : 0);
  }
}
