package dev.throughline.store;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Gaps that could not be written into the store, each as an empty file beside it whose name holds
 * its times. A full disk still has room for a name.
 */
final class GapFiles {
  private GapFiles() {}

  static Path pathOf(Path store, Gap gap) {
    return store.resolveSibling(store.getFileName() + "-gap_" + gap.since() + "_" + gap.until());
  }

  static List<Gap> beside(Path store) throws IOException {
    Pattern name =
        Pattern.compile(Pattern.quote(store.getFileName() + "-gap_") + "(\\d{1,18})_(\\d{1,18})");
    try (Stream<Path> files = Files.list(store.toAbsolutePath().getParent())) {
      return files
          .map(file -> name.matcher(file.getFileName().toString()))
          .filter(Matcher::matches)
          .map(
              times ->
                  new Gap(null, Long.parseLong(times.group(1)), Long.parseLong(times.group(2))))
          .toList();
    } catch (UncheckedIOException e) {
      throw new IOException(e);
    }
  }
}
