package dev.throughline.viewer.internal.formats;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.async.ByteArrayFeeder;
import dev.throughline.viewer.internal.formats.records.JsonRecords;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Reads JSON that comes in pieces: over several lines, or in one line that is too long to hold. */
final class IndentedJson {
  private static final int SLICE_BYTES = 1 << 13;
  private static final byte[] BLANK = {' '};

  /** Told of each record. */
  interface Sink {
    void accept(Map<String, @Nullable Object> record, boolean exported, Origin origin);
  }

  private record Document(JsonParser parser, JsonRecords records, long firstLine) {}

  private final IdKeys keys;
  private final Sink sink;
  private final Problems problems;
  private final LongSupplier lineNumber;
  private @Nullable Document document;

  /** The rest of a damaged document is not text: a line of it does not say whose it is. */
  private boolean damaged;

  IndentedJson(IdKeys keys, Sink sink, Problems problems, LongSupplier lineNumber) {
    this.keys = keys;
    this.sink = sink;
    this.problems = problems;
    this.lineNumber = lineNumber;
  }

  boolean isOpen() {
    return document != null;
  }

  /** Whether a line that is not whole JSON may be the first of such JSON. */
  static boolean opens(String line) {
    String text = line.stripTrailing();
    return text.equals("{")
        || text.equals("[")
        || (text.startsWith("[") && text.substring(1).strip().equals("{"))
        || (JsonLines.looksLikeJson(text) && "[{,}".indexOf(text.charAt(text.length() - 1)) >= 0);
  }

  void begin(Origin origin) {
    flush();
    document =
        new Document(
            JsonLines.parserOfPieces(),
            new JsonRecords(
                keys::isIdKey,
                (record, exported) -> sink.accept(record, exported, origin),
                () -> problems.add(Problems.Kind.TOO_LONG, lineNumber.getAsLong())),
            lineNumber.getAsLong());
  }

  /** Returns whether the line is a part of the JSON that has begun. */
  boolean take(String line) {
    Document open = document;
    if (open == null && !damaged) {
      return false;
    }
    if (line.isBlank()) {
      return true;
    }
    char first = line.charAt(0);
    if (open == null) {
      damaged = " \t}]".indexOf(first) >= 0;
      if (damaged) {
        problems.add(Problems.Kind.BAD_JSON, lineNumber.getAsLong());
      }
      return damaged;
    }
    boolean begins = first == '{' || first == '[';
    if (begins ? !open.records().isInList() : " \t}],\"".indexOf(first) < 0) {
      flush();
      return false;
    }
    return feed(line) || !begins;
  }

  /** Takes a whole line, and returns whether it was valid. */
  boolean feed(String line) {
    byte[] bytes = line.getBytes(StandardCharsets.UTF_8);
    feed(bytes, 0, bytes.length);
    endLine();
    return !damaged;
  }

  void feed(byte[] bytes, int start, int end) {
    for (int at = start; at < end; at += SLICE_BYTES) {
      int to = Math.min(end, at + SLICE_BYTES);
      feed(bytes, at, to, to - at);
    }
  }

  void endLine() {
    feed(BLANK, 0, 1, 0);
    if (document != null && document.records().isWhole()) {
      document = null;
    }
  }

  private void feed(byte[] bytes, int start, int end, int weight) {
    Document open = document;
    if (open == null) {
      return;
    }
    try {
      ((ByteArrayFeeder) open.parser().getNonBlockingInputFeeder()).feedInput(bytes, start, end);
      open.records().read(open.parser(), weight);
    } catch (IOException | NumberFormatException e) {
      flush();
      damaged = true;
    }
  }

  /** Ends a document that is cut off, if one is open. */
  void flush() {
    Document open = document;
    document = null;
    damaged = false;
    if (open != null && !open.records().isSkipping()) {
      open.records().salvage();
      problems.add(Problems.Kind.BAD_JSON, open.firstLine());
    }
  }
}
