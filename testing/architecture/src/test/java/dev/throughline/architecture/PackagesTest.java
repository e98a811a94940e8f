package dev.throughline.architecture;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.ArchRule;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PackagesTest {
  private static final Path ROOT = Path.of("../..");
  private static final String CORE = "context-core";
  private static final String BUILT_LATER = "testing/skip-report";

  // Each package is a slice, so that one and those below it can form a cycle too.
  private static final ArchRule NO_CYCLES = slices().matching("(**)").should().beFreeOfCycles();

  /** The folders that the root POM names, if they have main sources. */
  static List<String> modules() throws IOException {
    return Pattern.compile("<module>(.+?)</module>")
        .matcher(Files.readString(ROOT.resolve("pom.xml")))
        .results()
        .map(found -> found.group(1))
        .distinct()
        .filter(module -> !module.equals(BUILT_LATER))
        .filter(module -> Files.isDirectory(ROOT.resolve(module).resolve("src/main")))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("modules")
  void noPackagesFormACycle(String module) {
    NO_CYCLES.check(read(classesOf(module)));
  }

  @Test
  void anInternalPackageThatRefersBackToItsApiIsACycle(@TempDir Path folder) throws IOException {
    Path api =
        Files.writeString(
            folder.resolve("Shop.java"),
            "package shop; public class Shop { shop.internal.stock.Shelf shelf; }");
    Path internal =
        Files.writeString(
            folder.resolve("Shelf.java"),
            "package shop.internal.stock; public class Shelf { Object o = new shop.Shop(); }");
    ToolProvider.findFirst("javac")
        .orElseThrow()
        .run(System.out, System.err, "--release=17", "-d", "" + folder, "" + api, "" + internal);

    assertThatThrownBy(() -> NO_CYCLES.check(read(folder)))
        .hasMessageContainingAll("Cycle detected", "shop.internal.stock");
  }

  /** Otherwise a jar of ours on the class path fails beside a core on the module path. */
  @Test
  void theCoreOpensEachInternalPackageThatAnotherModuleUses() throws IOException {
    ModuleDescriptor core =
        ModuleFinder.of(classesOf(CORE)).find("dev.throughline").orElseThrow().descriptor();
    Set<String> open =
        core.opens().stream()
            .filter(opens -> !opens.isQualified())
            .map(ModuleDescriptor.Opens::source)
            .collect(toSet());
    List<String> others = new ArrayList<>(modules());
    others.removeIf(module -> module.equals(CORE) || !isPublished(module));

    Set<String> used =
        others.stream()
            .flatMap(module -> read(classesOf(module)).stream())
            .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
            .map(dependency -> dependency.getTargetClass().getPackageName())
            .filter(name -> name.startsWith("dev.throughline.internal."))
            .collect(toSet());

    assertThat(used).isNotEmpty().isSubsetOf(open);
  }

  static boolean isPublished(String module) {
    try {
      return !Files.readString(ROOT.resolve(module).resolve("pom.xml"))
          .contains("<maven.deploy.skip>true");
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  static Path classesOf(String module) {
    Path classes = ROOT.resolve(module).resolve("target/classes");
    assumeTrue(Files.isDirectory(classes), module + " is not built yet: run mvn verify");
    return classes;
  }

  static JavaClasses read(Path classes) {
    return new ClassFileImporter().importPath(classes.toAbsolutePath().normalize());
  }
}
