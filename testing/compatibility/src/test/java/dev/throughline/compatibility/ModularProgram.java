package dev.throughline.compatibility;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.throughline.Trace;
import java.io.File;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** The module {@code app} of a folder in {@code src/test/programs}, compiled. */
record ModularProgram(Path classes, String libraries) {
  static final Path SOURCES = Path.of("src/test/programs");

  /** A path of these artifacts' jars, and no others. Their ids are separated by blanks. */
  static String jars(String artifacts) {
    assumeTrue(
        Trace.class.getResource("Trace.class").getProtocol().equals("jar"),
        "The jars are not built yet: run mvn verify");
    return Stream.of(artifacts.strip().split("\\s+"))
        .map(ModularProgram::jar)
        .collect(joining(File.pathSeparator));
  }

  private static String jar(String artifact) {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(entry -> new File(entry).getName().matches(artifact + "-\\d.*\\.jar"))
        .findFirst()
        .orElseThrow(() -> new AssertionError(artifact + " is not on the tests' class path"));
  }

  static ModularProgram compile(String name, String libraries, Path classes) {
    var messages = new StringWriter();
    var out = new PrintWriter(messages);
    int exitCode =
        ToolProvider.findFirst("javac")
            .orElseThrow()
            .run(
                out,
                out,
                "-proc:none",
                "--module-path=" + libraries,
                "-d",
                classes.toString(),
                SOURCES.resolve(name).resolve("module-info.java").toString(),
                SOURCES.resolve(name).resolve("app/Main.java").toString());
    if (exitCode != 0) {
      throw new IllegalArgumentException(messages.toString());
    }
    return new ModularProgram(classes, libraries);
  }

  /** Options that put the program and all its libraries on the module path. */
  List<String> allAsModules() {
    return List.of("-p", libraries + File.pathSeparator + classes, "-m", "app/app.Main");
  }

  /** Options that put the core and SLF4J's API there, and the rest on the class path. */
  List<String> onlyTheCoreAsAModule() {
    return List.of(
        "--module-path=" + jars("context-core slf4j-api"),
        "--add-modules=dev.throughline",
        "--class-path=" + libraries + File.pathSeparator + classes,
        "app.Main");
  }

  /** Starts a JVM, which must end well, and returns what it printed. */
  static String run(List<String> options, String... arguments) throws Exception {
    List<String> all = Stream.concat(options.stream(), Stream.of(arguments)).toList();
    try (Java java = Java.start(Map.of(), all)) {
      Java.Result result = java.finish("");
      assertThat(result.exitCode()).as(result.out()).isZero();
      return result.out();
    }
  }
}
