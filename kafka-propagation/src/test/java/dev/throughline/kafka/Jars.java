package dev.throughline.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;

/** Builds jars, because where a class comes from decides whose loop it holds. */
final class Jars {
  private Jars() {}

  /** Compiles one class, given without its package line, into a jar of its own. */
  static Path of(Path folder, String className, String body, String... jarOptions)
      throws IOException {
    int dot = className.lastIndexOf('.');
    Path work = Files.createDirectories(folder.resolve(className));
    Path source = work.resolve(className.substring(dot + 1) + ".java");
    Files.writeString(source, "package " + className.substring(0, dot) + ";\n" + body);
    String classes = work.resolve("classes").toString();
    run("javac", List.of("-proc:none", "-cp", classPath(), "-d", classes, source.toString()));
    Path jar = folder.resolve(className + ".jar");
    List<String> arguments = new ArrayList<>(List.of("--create", "--file", jar.toString()));
    arguments.addAll(List.of(jarOptions));
    arguments.addAll(List.of("-C", classes, "."));
    run("jar", arguments);
    return jar;
  }

  static String classPath() {
    return System.getProperty("java.class.path");
  }

  private static void run(String tool, List<String> arguments) {
    String[] all = arguments.toArray(String[]::new);
    assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, all))
        .isZero();
  }
}
