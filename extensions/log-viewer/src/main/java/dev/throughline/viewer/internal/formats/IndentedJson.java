package dev.throughline.viewer.internal.formats;

import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Gathers JSON that is printed over several lines, as Log4j2's JsonLayout does by default. */
final class IndentedJson {
  private final StringBuilder text = new StringBuilder();
  private final BiConsumer<String, Origin> onWhole;
  private final Runnable onTooLong;
  private @Nullable Origin origin;

  IndentedJson(BiConsumer<String, Origin> onWhole, Runnable onTooLong) {
    this.onWhole = onWhole;
    this.onTooLong = onTooLong;
  }

  /** Returns whether the line is a part of such JSON. */
  boolean take(String line, Origin from) {
    if (origin != null && (line.isBlank() || " \t}]".indexOf(line.charAt(0)) >= 0)) {
      if (text.length() <= LineSplitter.MAX_LINE_BYTES) {
        text.append(line);
      }
      if (line.startsWith("}") || line.startsWith("]")) {
        flush();
      }
      return true;
    }
    flush();
    String opening = line.stripTrailing();
    if (opening.equals("{") || opening.equals("[")) {
      origin = from;
      text.append(opening);
    }
    return origin != null;
  }

  /** Passes on what has been gathered, whole or not. */
  void flush() {
    Origin from = origin;
    if (from == null) {
      return;
    }
    String gathered = text.toString();
    origin = null;
    text.setLength(0);
    if (gathered.length() > LineSplitter.MAX_LINE_BYTES) {
      onTooLong.run();
    } else {
      onWhole.accept(gathered, from);
    }
  }
}
