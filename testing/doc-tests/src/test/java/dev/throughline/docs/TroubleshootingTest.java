package dev.throughline.docs;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Every warning in the published modules' sources has a row on the troubleshooting page. */
class TroubleshootingTest {
  private static final Pattern PUBLISHED =
      Pattern.compile("(?!examples/)([^/]+|extensions/[^/]+|testing/test-kit)/src/main");
  private static final String CALLS =
      "\\b(?:warn|addWarn|addError|log\\.error|(?:warnings|errors)\\.accept|System\\.err\\.println"
          + "|write(?=\\([^;]*, count,)|say(?!\\(part\\b))"; // A "part" begins the agent's report.
  private static final String TEXT = "\"(?:[^\"\\\\]|\\\\.)*+\"";
  private static final String LITERAL = "(" + TEXT + "(?:\\s*\\+\\s*" + TEXT + ")*+)";

  /** Finds a name and a plus after it, or a literal. A leading "{}" stands for the next name. */
  private static final Pattern WARNING =
      Pattern.compile(
          CALLS
              + "\\(\\s*(?:(?:\"\\{}[^\"]*\",\\s*)?([\\w.]++(?:\\(\\))?)(\\s*\\+)?|"
              + LITERAL
              + ")");

  @Test
  void everyWarningHasARow() throws IOException {
    List<String> rows = Page.named("troubleshooting.md").matches("(?m)^\\| `([^`]+)` \\|");
    List<String> faults = new ArrayList<>();
    int found = 0;
    for (Path file : sources()) {
      String source = Files.readString(file);
      found += firstWordsIn(source).size();
      faults.addAll(faultsIn(Page.ROOT.relativize(file).toString(), source, rows));
    }
    assertThat(faults).withFailMessage(String.join("\n", faults).replace("%", "%%")).isEmpty();
    assertThat(found).as("warnings that this test can find in the sources").isGreaterThan(40);
  }

  @Test
  void aWarningWithoutARowIsToldWhichRowToAdd() {
    String source =
        """
        log.warn("The queue " + "is full in {}", name);
        String message = "A reply came late from " + peer;
        Warnings.warn(message, null);
        """;
    assertThat(faultsIn("A.java", source, List.of("The queue is full in …")))
        .singleElement()
        .asString()
        .contains("A.java", "| `A reply came late from …` |");
  }

  @Test
  void aWarningThatBeginsWithAVariableIsRefused() {
    String source =
        """
        log.warn("{} is full", name);
        log.warn(name + " is full");
        warnings.accept("%d lines were lost".formatted(count));
        log.warn("The " + role + " threw");
        """;
    assertThat(faultsIn("A.java", source, List.of("The queue")))
        .hasSize(4)
        .allMatch(fault -> fault.contains("two fixed words"));
  }

  private static List<String> faultsIn(String file, String source, List<String> rows) {
    List<String> faults = new ArrayList<>();
    for (String words : firstWordsIn(source)) {
      if (!words.contains(" ")) {
        faults.add(file + ": begin each warning with two fixed words, so that it can be looked up");
      } else if (rows.stream().noneMatch(row -> row.contains(words))) {
        faults.add(
            "%s: add this row to docs/troubleshooting.md:%n| `%s …` | What it means. | What to do. |"
                .formatted(file, words));
      }
    }
    return faults;
  }

  /** A call that only passes on a message from another file has no words of its own. */
  private static List<String> firstWordsIn(String source) {
    List<String> words = new ArrayList<>();
    for (MatchResult call : WARNING.matcher(source).results().toList()) {
      String name = call.group(1);
      if (name == null) {
        words.add(firstWords(call.group(3)));
        continue;
      }
      List<String> values =
          Pattern.compile("\\b" + Pattern.quote(name) + "\\s*=\\s*" + LITERAL)
              .matcher(source)
              .results()
              .map(value -> firstWords(value.group(1)))
              .toList();
      boolean hasOwnText = call.group(2) != null || call.group().contains("\"");
      words.addAll(values.isEmpty() && hasOwnText ? List.of("") : values);
    }
    return words;
  }

  /** Up to six words, before the first placeholder. */
  private static String firstWords(String literal) {
    String text = literal.substring(1, literal.length() - 1).replaceAll("\"\\s*\\+\\s*\"", "");
    String fixed = text.replaceFirst("(\\{}|%[sd]|\\$).*", "");
    return Stream.of(fixed.split(" ")).limit(6).collect(joining(" "));
  }

  private static List<Path> sources() throws IOException {
    List<Path> sources = new ArrayList<>();
    try (Stream<Path> folders = Files.walk(Page.ROOT, 4)) {
      for (Path folder : folders.filter(TroubleshootingTest::isPublished).toList()) {
        try (Stream<Path> files = Files.walk(folder)) {
          files.filter(file -> file.toString().matches(".*\\.(java|kt)")).forEach(sources::add);
        }
      }
    }
    return sources;
  }

  private static boolean isPublished(Path folder) {
    return PUBLISHED.matcher(Page.ROOT.relativize(folder).toString().replace('\\', '/')).matches();
  }
}
