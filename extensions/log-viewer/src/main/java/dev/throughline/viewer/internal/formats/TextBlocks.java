package dev.throughline.viewer.internal.formats;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Joins each line of text with the stack trace that follows it. */
final class TextBlocks {
  private static final int MAX_UNDECIDED_LINES = 50;

  /** A line, and the stack trace under it. */
  interface Sink {
    void accept(String line, @Nullable String stackTrace, Origin origin);
  }

  private record Line(String text, Origin origin) {}

  private final Predicate<String> hasHeading;
  private final Sink sink;
  private final StringBuilder trace = new StringBuilder();

  /** Lines that are an exception's message if a frame follows, and otherwise lines of their own. */
  private final List<Line> undecided = new ArrayList<>();

  private @Nullable Line head;
  private boolean afterBlank;
  private boolean inPythonFrames;
  private long traceLinesLeftOut;

  TextBlocks(Predicate<String> hasHeading, Sink sink) {
    this.hasHeading = hasHeading;
    this.sink = sink;
  }

  void add(String text, Origin origin) {
    if (text.isBlank()) {
      afterBlank = true;
      return;
    }
    Line line = new Line(text, origin);
    Line current = head;
    boolean indented = Character.isWhitespace(text.charAt(0));
    if (current == null || hasHeading.test(text)) {
      begin(line);
    } else if (StackLines.isFrame(text)) {
      undecided.forEach(earlier -> append(earlier.text()));
      undecided.clear();
      append(text);
    } else if (undecided.isEmpty()
        && (StackLines.isPartOfTrace(text) || inPythonFrames || (indented && !afterBlank))) {
      // Python names the exception last, in the first line that is not indented.
      inPythonFrames = indented ? inPythonFrames : text.startsWith("Traceback");
      append(text);
    } else if (undecided.size() < MAX_UNDECIDED_LINES && hasHeading.test(current.text())) {
      undecided.add(line);
    } else {
      begin(line);
    }
    afterBlank = false;
  }

  /** Ends the block that is open, if any. */
  void flush() {
    Line ended = head;
    if (ended == null) {
      return;
    }
    if (traceLinesLeftOut > 0) {
      trace.append("\n(").append(traceLinesLeftOut).append(" more lines, past 1 MiB)");
    }
    sink.accept(ended.text(), trace.isEmpty() ? null : trace.toString(), ended.origin());
    undecided.forEach(line -> sink.accept(line.text(), null, line.origin()));
    undecided.clear();
    trace.setLength(0);
    head = null;
    inPythonFrames = false;
    traceLinesLeftOut = 0;
  }

  private void begin(Line line) {
    flush();
    head = line;
    inPythonFrames = line.text().startsWith("Traceback");
  }

  private void append(String text) {
    if (traceLinesLeftOut > 0 || trace.length() + text.length() > LineSplitter.MAX_LINE_BYTES) {
      traceLinesLeftOut++;
    } else {
      trace.append(trace.isEmpty() ? "" : "\n").append(text);
    }
  }
}
