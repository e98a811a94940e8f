package dev.throughline.internal.jmx;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Carrier;
import dev.throughline.Diagnostics;
import dev.throughline.Propagator;
import dev.throughline.TraceConfig;
import java.io.File;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Map;
import java.util.StringJoiner;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;

/** Each program has a JVM of its own, where nothing has touched JMX yet. */
class PublicationTest {
  static final class Plain {
    private Plain() {}

    public static void main(String[] arguments) throws Exception {
      // This much is what the agent asks of its throwaway core.
      System.out.println(TraceConfig.defaults().with(Map.of("throughline.header", "x-a")).header());
      System.out.println("before " + awaitPublisher());
      Propagator.of("post", Carrier.forMap()).extract(Map.of("x-request-id", "A"));
      awaitPublisher();
      System.out.println("counted " + Diagnostics.counts().get("post.received.with-id"));
    }

    private static boolean awaitPublisher() throws InterruptedException {
      for (Thread thread : Thread.getAllStackTraces().keySet()) {
        if (thread.getName().equals("throughline-jmx")) {
          thread.join();
          return true;
        }
      }
      return false;
    }
  }

  static final class Watched {
    private Watched() {}

    public static void main(String[] arguments) throws Exception {
      Plain.main(arguments);
      ObjectName name = new ObjectName("dev.throughline:type=Diagnostics");
      System.out.println(
          "published "
              + ManagementFactory.getPlatformMBeanServer()
                  .getAttribute(name, "post.received.with-id"));
    }
  }

  @Test
  void aTransportPublishesTheCountsAndSettingsAloneDoNot() throws Exception {
    assertThat(run("java.management", Watched.class)).contains("before false", "published 1");
  }

  @Test
  void aJvmWithoutJmxStillCounts() throws Exception {
    assertThat(run("java.base", Plain.class)).contains("counted 1");
  }

  private static String run(String module, Class<?> main) throws Exception {
    StringJoiner path = new StringJoiner(File.pathSeparator);
    for (Class<?> type : new Class<?>[] {main, Propagator.class, MDC.class}) {
      path.add(
          Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString());
    }
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(java, "--limit-modules", module, "-cp", path.toString(), main.getName())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
