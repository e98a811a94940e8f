package dev.throughline.agent.internal.rewriting;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.agent.internal.foreign.InstallerNames;
import dev.throughline.agent.internal.hooks.TransportHooks;
import dev.throughline.agent.internal.settings.Part;
import java.net.URL;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Holds the agent's names against the real libraries, and takes each class away in turn. */
class HookNamesTest {
  private static final ClassLoader LIBRARIES = ClassLoader.getSystemClassLoader();

  private static final List<Hook> HOOKS =
      Stream.of(Part.values()).flatMap(part -> TransportHooks.of(part).stream()).toList();

  @Test
  void everyHookIntoALibraryHasAMarkerAndSaysWhatIsLost() {
    assertThat(HOOKS).allMatch(hook -> !hook.marker().isEmpty() && !hook.loss().isEmpty());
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
        .allMatch(marker -> marker.matches("org.eclipse.jetty.(?!ee11).*"));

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
