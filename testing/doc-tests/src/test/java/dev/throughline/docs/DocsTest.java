package dev.throughline.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.fixtures.LogLines;
import java.io.IOException;
import java.io.StringReader;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.testkit.engine.EngineTestKit;

class DocsTest {
  private static final String PAGES = "dev.throughline.docs.Page#all";

  @TempDir Path folder;

  @ParameterizedTest
  @MethodSource(PAGES)
  void everyJavaBlockCompiles(Page page) throws IOException {
    if (!RecipesTest.PAGES.contains(page)) { // Its blocks are compiled with their frameworks.
      Snippets.compile(withCarrier(page), folder).close();
    }
  }

  /** A page's blocks, with the carrier that other pages refer to. */
  private static List<String> withCarrier(Page page) throws IOException {
    return Stream.concat(
            page.blocks("java").stream(),
            Page.named("carriers.md").blocks("java").stream().limit(1))
        .distinct()
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"OrdersTest, 1", "NatsCarrierTest, 30"})
  void theTestsOnTheTestingPagePass(String name, int atLeast) throws Exception {
    try (URLClassLoader loader = Snippets.compile(withCarrier(Page.named("testing.md")), folder)) {
      var tests =
          EngineTestKit.engine("junit-jupiter")
              .selectors(DiscoverySelectors.selectClass(loader.loadClass(name)))
              .execute()
              .testEvents();
      assertThat(tests.failed().list()).isEmpty();
      assertThat(tests.succeeded().count()).isGreaterThanOrEqualTo(atLeast);
    }
  }

  @Test
  void aBlockThatIsWrongFails() {
    assertThatThrownBy(() -> Snippets.compile(List.of("Trace.noSuchMethod();"), folder))
        .hasMessageContaining("noSuchMethod");
  }

  @ParameterizedTest
  @MethodSource(PAGES)
  void propertiesNameRealClassesAndSettings(Page page) throws Exception {
    for (String name : page.matches("(?m)=(dev\\.throughline\\.[\\w.]+)$")) {
      assertThat(Class.forName(name).getConstructor()).isNotNull();
    }
    try (LogLines log = new LogLines()) {
      for (String block : page.blocks("properties")) {
        Properties properties = new Properties();
        properties.load(new StringReader(block));
        TraceConfig.from(properties);
      }
      assertThat(log.all()).isEmpty();
    }
  }

  @ParameterizedTest
  @MethodSource(PAGES)
  void linksLeadToFiles(Page page) throws IOException {
    assertThat(page.matches("]\\((?!https?:)([^)#]+)[^)]*\\)"))
        .allMatch(target -> Files.exists(page.file().resolveSibling(target)));
  }

  @Test
  void theCarriersPageCarriesAnIdFromOneRequestIntoAnother() throws Exception {
    List<String> blocks = new ArrayList<>(Page.named("carriers.md").blocks("java").subList(0, 3));
    // Between sending and receiving, the thread moves on to another request.
    blocks.replaceAll(block -> block.replaceAll("\\.inject\\(\\w+\\);", "$0 Trace.setId(\"B\");"));
    try (URLClassLoader loader = Snippets.compile(blocks, folder);
        LogLines log = new LogLines()) {
      for (String name : List.of("Block1", "Block2")) {
        try (Scope a = Trace.open("A")) {
          loader.loadClass(name).asSubclass(Given.class).getConstructor().newInstance().run();
          assertThat(Trace.currentId()).isEqualTo("B");
        }
      }
      assertThat(log.all())
          .extracting(line -> line.message() + " " + line.id())
          .containsExactly("billing A", "relaying A");
    }
  }
}
