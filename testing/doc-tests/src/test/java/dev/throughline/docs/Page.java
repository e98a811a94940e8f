package dev.throughline.docs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The README, or a page of the manual. */
record Page(Path file) {
  static final Path ROOT = Path.of("..", "..");

  static List<Page> all() throws IOException {
    try (Stream<Path> manual = Files.list(ROOT.resolve("docs"))) {
      return Stream.concat(Stream.of(ROOT.resolve("README.md")), manual.sorted())
          .filter(file -> file.toString().endsWith(".md"))
          .map(Page::new)
          .toList();
    }
  }

  static Page named(String name) {
    return new Page(ROOT.resolve("docs").resolve(name));
  }

  List<String> blocks(String language) throws IOException {
    return matches("(?ms)^```" + language + "\n(.*?)^```");
  }

  /** The first group of each match. */
  List<String> matches(String regex) throws IOException {
    return Pattern.compile(regex)
        .matcher(Files.readString(file))
        .results()
        .map(m -> m.group(1))
        .toList();
  }

  @Override
  public String toString() {
    return ROOT.relativize(file).toString();
  }
}
