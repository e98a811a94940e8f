package dev.throughline.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** The recipes need frameworks that this build lacks, so they are held to the code that is run. */
class RecipesTest {
  static final List<Page> PAGES = List.of(Page.named("frameworks.md"), Page.named("outbox.md"));

  private static final List<String> TRIALS =
      List.of("testing/frameworks", "extensions/http-propagation/src/test");

  @ParameterizedTest
  @FieldSource("PAGES")
  void everyRecipeStandsInATrial(Page page) throws IOException {
    List<String> sources = sources();

    assertThat(page.blocks("java"))
        .filteredOn(block -> sources.stream().noneMatch(source -> source.contains(bare(block))))
        .as("blocks that no trial runs")
        .isEmpty();
  }

  private static List<String> sources() throws IOException {
    List<String> sources = new ArrayList<>();
    for (String folder : TRIALS) {
      try (Stream<Path> files = Files.walk(Page.ROOT.resolve(folder))) {
        for (Path file : files.filter(each -> each.toString().endsWith(".java")).toList()) {
          sources.add(bare(Files.readString(file)));
        }
      }
    }
    return sources;
  }

  /** Without comments and white space, which a page lays out in its own way. */
  private static String bare(String code) {
    return code.replaceAll("(?m)(^|\\s)//.*$", "").replaceAll("\\s", "");
  }
}
