package dev.throughline.viewer.internal.formats;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Joins each line of text with the stack trace that follows it. */
final class TextBlocks {
  private static final int MAX_UNDECIDED_LINES = 50;

  /** Past this, the further lines of a message are kept with its trace. */
  private static final int MAX_JOINED_CHARS = 8192;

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
  private String lastOfTrace = "";
  private boolean hasFrames;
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
    if (current != null && continuesMessage(current.text(), text)) {
      head = new Line(current.text() + " " + text.strip(), current.origin());
    } else if ((!(indented && inPythonFrames) && hasHeading.test(text)) || current == null) {
      begin(line);
    } else if (StackLines.isFrame(text)) {
      undecided.forEach(earlier -> append(earlier.text()));
      undecided.clear();
      append(text);
    } else if (opensAnotherTrace(text)) {
      // It belongs to the line before it, if that is not part of the trace so far.
      Line owner = undecided.isEmpty() ? null : undecided.remove(undecided.size() - 1);
      begin(owner != null ? owner : line);
      if (owner != null) {
        add(text, origin);
      }
    } else if (undecided.isEmpty()
        && (StackLines.isPartOfTrace(text) || inPythonFrames || (indented && !afterBlank))) {
      // Python names the exception last, in the first line that is not indented.
      inPythonFrames = indented ? inPythonFrames : text.startsWith("Traceback");
      append(text);
    } else if (undecided.size() < MAX_UNDECIDED_LINES
        && (!undecided.isEmpty() || awaitsFrames() || StackLines.mayOpenTrace(text))) {
      undecided.add(line);
    } else {
      // Whatever its layout, this may be another request's line, and a trace under it is its own.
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
    lastOfTrace = "";
    hasFrames = false;
    inPythonFrames = false;
    traceLinesLeftOut = 0;
  }

  private boolean continuesMessage(String first, String next) {
    if (!trace.isEmpty() || !undecided.isEmpty() || first.length() > MAX_JOINED_CHARS) {
      return false;
    }
    for (Layouts.TwoLines layout : Layouts.TWO_LINES) {
      if (layout.next().matcher(next).lookingAt() && layout.first().matcher(first).lookingAt()) {
        return !StackLines.isFrame(next) && !StackLines.namesAnExceptionClass(next.strip());
      }
    }
    return false;
  }

  /** A line has one trace, with its causes. A second is from a line that we cannot see. */
  private boolean opensAnotherTrace(String text) {
    if (text.startsWith("Traceback (")) {
      return !undecided.isEmpty()
          || (hasFrames
              && !lastOfTrace.endsWith("exception occurred:")
              && !lastOfTrace.endsWith("following exception:"));
    }
    return (!undecided.isEmpty()
            || lastOfTrace.stripLeading().startsWith("at ")
            || lastOfTrace.stripLeading().startsWith("... "))
        && StackLines.namesAnException(text)
        && !text.startsWith("Caused by: ");
  }

  /** Whether the trace so far ends in an exception, whose message may have more lines. */
  private boolean awaitsFrames() {
    return StackLines.namesAnException(lastOfTrace);
  }

  private void begin(Line line) {
    flush();
    head = line;
    inPythonFrames = line.text().startsWith("Traceback");
  }

  private void append(String text) {
    lastOfTrace = text;
    hasFrames = hasFrames || StackLines.isFrame(text);
    if (traceLinesLeftOut > 0 || trace.length() + text.length() > LineSplitter.MAX_LINE_BYTES) {
      traceLinesLeftOut++;
    } else {
      trace.append(trace.isEmpty() ? "" : "\n").append(text);
    }
  }
}
