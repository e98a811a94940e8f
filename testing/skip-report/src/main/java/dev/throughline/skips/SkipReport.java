package dev.throughline.skips;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/**
 * Lists the skipped tests under their reasons. A test gives as its reason what would let it run.
 */
public final class SkipReport {
  /** As deep as {@code extensions/MODULE/target/surefire-reports/REPORT}. */
  private static final int REPORT_DEPTH = 5;

  private SkipReport() {}

  /** Takes the project's root, and when this build began: older reports are another build's. */
  public static void main(String[] args) throws Exception {
    System.out.print(of(Path.of(args[0]), Instant.parse(args[1])));
  }

  static String of(Path root, Instant since)
      throws IOException, ParserConfigurationException, SAXException {
    Map<String, Map<String, Integer>> casesByReason = new TreeMap<>();
    int count = 0;
    for (Path report : reports(root, since)) {
      NodeList skips =
          DocumentBuilderFactory.newInstance()
              .newDocumentBuilder()
              .parse(report.toFile())
              .getElementsByTagName("skipped");
      for (int i = 0; i < skips.getLength(); i++) {
        Element skip = (Element) skips.item(i);
        casesByReason
            .computeIfAbsent(reasonOf(skip), reason -> new TreeMap<>())
            .merge(nameOf((Element) skip.getParentNode()), 1, Integer::sum);
        count++;
      }
    }
    if (count == 0) {
      return "\nNo test was skipped.\n\n";
    }
    StringBuilder text = new StringBuilder("\nSkipped tests: " + count + ". To run them:\n");
    casesByReason.forEach(
        (reason, tests) -> {
          text.append("\n  ").append(reason).append('\n');
          tests.forEach(
              (test, cases) ->
                  text.append("    ")
                      .append(test)
                      .append(cases == 1 ? "\n" : " (" + cases + " cases)\n"));
        });
    return text.append('\n').toString();
  }

  private static List<Path> reports(Path root, Instant since) throws IOException {
    try (Stream<Path> found =
        Files.find(root, REPORT_DEPTH, (file, facts) -> isReport(file, facts, since))) {
      return found.toList();
    }
  }

  private static boolean isReport(Path file, BasicFileAttributes facts, Instant since) {
    return file.resolveSibling("x").endsWith("surefire-reports/x")
        && String.valueOf(file.getFileName()).matches("TEST-.*\\.xml")
        && !facts.lastModifiedTime().toInstant().isBefore(since);
  }

  /** A disabled test has a message, and a failed assumption a stack trace. */
  private static String reasonOf(Element skip) {
    String said =
        skip.hasAttribute("message") ? skip.getAttribute("message") : skip.getTextContent();
    return said.strip()
        .lines()
        .findFirst()
        .orElse("No reason was given")
        .replaceFirst("^.*(Assumption failed: | ==> )", "");
  }

  private static String nameOf(Element test) {
    return test.getAttribute("classname").replace("dev.throughline.", "")
        + "."
        + test.getAttribute("name").replaceFirst("[(\\[].*", "");
  }
}
