package dev.throughline.viewer.internal.reading;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A store, a log file or a stream.
 *
 * @param name what messages call it
 * @param file null for standard input
 * @param named whether the user named it, and did not just name its folder
 */
public record Source(String name, @Nullable Path file, boolean isStore, boolean named) {
  private static final Pattern ENDINGS =
      Pattern.compile("(?:\\.(?:gz|log|jsonl?|ndjson|txt|out|logfmt|\\d[\\d-]*+))++$");
  private static final Pattern KUBERNETES_NAME =
      Pattern.compile("[^_]++_[^_]++_(.+)-\\p{XDigit}{64}");

  /** The service of lines that name none: the file's name without its endings. */
  public String service() {
    if (file == null || name.equals("-")) {
      return "stdin";
    }
    String base = ENDINGS.matcher(String.valueOf(Path.of(name).getFileName())).replaceFirst("");
    Matcher container = KUBERNETES_NAME.matcher(base);
    if (container.matches()) {
      return container.group(1);
    }
    // The kubelet numbers the files in a folder that is named after the container.
    Path folder = file.toAbsolutePath().getParent();
    return base.chars().allMatch(Character::isDigit)
            && Files.isRegularFile(file)
            && folder != null
            && folder.getFileName() != null
        ? folder.getFileName().toString()
        : base;
  }

  /** Whether it can be read only once. */
  boolean isStream() {
    return file == null || !Files.isRegularFile(file);
  }
}
