package dev.throughline.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.TraceConfig;
import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import java.io.File;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.security.cert.Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whose a loop is, by its package and by where its class lies. */
class OwnCodeTest extends TopicTest {
  private static final String LOOP =
      """
      public class Loop implements java.util.function.BiConsumer<Iterable<?>, Runnable> {
        public void accept(Iterable<?> batch, Runnable handler) { each(batch, handler, null); }
        static void each(Iterable<?> batch, Runnable handler, Absent optional) {
          for (Object record : batch) handler.run();
        }
      }
      class Absent {}""";

  @TempDir Path folder;
  private final LogLines log = new LogLines();

  @AfterEach
  void restore() {
    log.close();
    TraceConfig.setDefaults(null);
  }

  @ParameterizedTest
  @CsvSource({
    "file:/app/classes/, A",
    "file:/app/lib/loop.jar, none",
    "jrt:/loop, none",
    "'', none",
  })
  void thePlaceDecidesOnlyWithoutTheSetting(String place, String guess) throws Exception {
    topic.write("A");
    var loop = loopAt(place, "net.shop");

    assertThat(
            Stream.of(
                    "",
                    "throughline.only-packages=net.shop",
                    "throughline.only-packages=net.sho,net.shop.below",
                    "throughline.only-packages=io.other\nthroughline.own-packages=net")
                .map(settings -> idIn(loop, settings)))
        .containsExactly(guess, "A", "none", "A");
  }

  @Test
  void aLoopThatHasIdsByItsPlaceAloneIsToldOnceWhatToAdd() throws Exception {
    topic.write("A");
    var loop = loopAt("file:/app/classes/", "net.platform");

    assertThat(List.of(idIn(loop, ""), idIn(loop, ""))).containsOnly("A");

    String line = log.containing("has ids only because").get(0).message().replaceAll(".*: ", "");
    assertThat(line).startsWith("throughline.only-packages=");
    assertThat(idIn(loopAt("file:/app/lib/platform.jar", "net.platform"), line)).isEqualTo("A");
    assertThat(log.containing("has ids only because")).hasSize(1);
  }

  @Test
  void bootsStartClassIsFoundBehindItsLauncher() throws Exception {
    String launcher = "org.springframework.boot.loader.launch.JarLauncher";
    Path manifest =
        Files.writeString(folder.resolve("manifest"), "Start-Class: com.acme.shop.Main\n");
    String main =
        """
        import java.util.*;
        import org.apache.kafka.clients.consumer.*;
        public class JarLauncher {
          @SuppressWarnings("unchecked")
          public static void main(String[] none) throws Exception {
            var record = new ConsumerRecord<>("t", 0, 0, "k", "v");
            record.headers().add("x-request-id", "A".getBytes());
            var batch = new dev.throughline.kafka.TraceConsumerInterceptor<String, String>().onConsume(
                new ConsumerRecords<>(Map.of(new org.apache.kafka.common.TopicPartition("t", 0), List.of(record))));
            Object loop = Class.forName("com.acme.billing.Loop").getConstructor().newInstance();
            ((java.util.function.BiConsumer<Iterable<?>, Runnable>) loop)
                .accept(batch, () -> System.out.println("at " + dev.throughline.Trace.currentId()));
          }
        }""";
    String path =
        String.join(
            File.pathSeparator,
            Jars.of(folder, launcher, main, "--manifest", manifest.toString()).toString(),
            Jars.of(folder, "com.acme.billing.Loop", LOOP).toString(),
            Jars.classPath());

    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                path,
                launcher)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();

    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8)).contains("at A");
  }

  private String idIn(BiConsumer<Iterable<?>, Runnable> loop, String settings) {
    List<String> ids = new ArrayList<>();
    loop.accept(
        Topic.batch(topic.consumer(Topic.CONSUMER + "\n" + settings)), () -> ids.add(Seen.id()));
    return String.join(",", ids);
  }

  /**
   * Its loader has Kotlin's continuation and lacks a parameter's type, on which newer JDKs throw as
   * the stack is looked at.
   */
  @SuppressWarnings("unchecked")
  private BiConsumer<Iterable<?>, Runnable> loopAt(String place, String packageName)
      throws Exception {
    String name = packageName + ".Loop";
    Jars.of(folder, name, LOOP);
    byte[] bytes =
        Files.readAllBytes(folder.resolve(name + "/classes/" + name.replace('.', '/') + ".class"));
    URL[] kotlin = {
      Jars.of(folder, "kotlin.coroutines.Continuation", "public interface Continuation {}")
          .toUri()
          .toURL()
    };
    URL location = place.isEmpty() ? null : URI.create(place).toURL();
    var domain = new ProtectionDomain(new CodeSource(location, (Certificate[]) null), null);
    var loader =
        new URLClassLoader(kotlin) {
          Class<?> define() {
            return defineClass(name, bytes, 0, bytes.length, domain);
          }
        };
    return (BiConsumer<Iterable<?>, Runnable>)
        topic.closeLater(loader).define().getConstructor().newInstance();
  }
}
