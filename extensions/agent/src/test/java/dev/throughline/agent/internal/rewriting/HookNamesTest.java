package dev.throughline.agent.internal.rewriting;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.agent.internal.foreign.InstallerNames;
import dev.throughline.agent.internal.hooks.JdkHooks;
import dev.throughline.agent.internal.hooks.KnownClasses;
import dev.throughline.agent.internal.hooks.LibraryHooks;
import dev.throughline.agent.internal.hooks.SharedWorkHooks;
import dev.throughline.agent.internal.hooks.TransportHooks;
import dev.throughline.agent.internal.settings.Part;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Holds the agent's names against the real libraries, and takes each class away in turn. */
class HookNamesTest {
  private static final ClassLoader LIBRARIES = ClassLoader.getSystemClassLoader();

  private static final List<Hook> HOOKS =
      Stream.concat(
              Stream.of(Part.values()).map(TransportHooks::of),
              Stream.of(
                  List.of(JdkHooks.workers()),
                  JdkHooks.handOffs(),
                  LibraryHooks.all(),
                  SharedWorkHooks.all(),
                  KnownClasses.all()))
          .flatMap(List::stream)
          .toList();

  /** The markers of libraries that only testing/agent-libraries has, or that nothing has. */
  private static final String ELSEWHERE =
      ".*(akka|pekko|caffeine|hikari|vertx|lmax|resilience4j|jetty\\.(?!ee11)).*";

  @Test
  void everyHookIntoALibraryHasAMarkerAndSaysWhatIsLost() {
    assertThat(HOOKS)
        .filteredOn(
            hook ->
                !hook.classes().stream()
                    .allMatch(type -> type.matches("(java|sun\\.nio|dev\\.throughline)\\..*")))
        .isNotEmpty()
        .allMatch(hook -> !hook.marker().isEmpty() && !hook.loss().isEmpty());
  }

  @Test
  void everyClassThatTheRuntimeNamesIsInAHook() throws IOException {
    StringBuilder code = new StringBuilder();
    try (Stream<Path> files =
        Files.list(Path.of("src/main/java/dev/throughline/agent/internal/runtime"))) {
      for (Path file : files.toList()) {
        code.append(Files.readString(file));
      }
    }
    List<String> known = HOOKS.stream().flatMap(hook -> hook.classes().stream()).toList();

    // Reactive Streams is a standard, and virtual threads have their hook only from Java 21.
    assertThat(
            Pattern.compile(
                    "\"(?!dev\\.throughline|org\\.reactivestreams|java\\.lang\\.VirtualThread)([a-z0-9.]+\\.[A-Z][\\w$]*)\"")
                .matcher(code)
                .results()
                .map(found -> found.group(1).replace("$Lambda", "")))
        .isNotEmpty()
        .allSatisfy(
            name ->
                assertThat(known.stream().anyMatch(type -> (type + "$").startsWith(name)))
                    .as(name)
                    .isTrue());
  }

  @Test
  void aClassOfTheJdkThatIsOnlyNamedIsLookedForAtTheStart() {
    assertThat(KnownClasses.all()).allMatch(Transformer::fitsThisJdk);
    assertThat(Transformer.fitsThisJdk(new Hook("a test").naming("java.util.Renamed"))).isFalse();
  }

  @Test
  void eachClassIsThereAndIsMissedWhenItIsTakenAway() {
    List<Hook> here =
        HOOKS.stream()
            .filter(hook -> LIBRARIES.getResource(fileOf(hook.marker())) != null)
            .toList();
    assertThat(HOOKS)
        .filteredOn(hook -> !here.contains(hook))
        .extracting(Hook::marker)
        .allMatch(marker -> marker.isEmpty() || marker.matches(ELSEWHERE));

    for (Hook hook : here) {
      assertThat(hook.missingFrom(LIBRARIES)).as(hook.covers()).isEmpty();
      for (String type : hook.classes()) {
        assertThat(hook.missingFrom(without(type))).as(hook.covers()).containsExactly(type);
      }
    }
  }

  @Test
  void eachFieldThatAnInstallerReadsIsThere() {
    assertThat(InstallerNames.REGISTER.parts())
        .isNotEmpty()
        .allMatch(part -> part.isLibraryThere() && part.works());
  }

  private static ClassLoader without(String type) {
    return new ClassLoader(LIBRARIES) {
      @Override
      public @Nullable URL getResource(String name) {
        return name.equals(fileOf(type)) ? null : super.getResource(name);
      }
    };
  }

  private static String fileOf(String type) {
    return type.replace('.', '/') + ".class";
  }
}
