package dev.throughline.viewer.internal.formats;

import java.io.IOException;
import java.io.InputStream;

/** Cuts UTF-8 into lines in a buffer of fixed size, without copying or decoding them. */
public final class LineSplitter {
  static final int MAX_LINE_BYTES = 1 << 20;

  /** Told of each line in turn. */
  interface Sink {
    /** The line is without its end, and without a byte-order mark or zeros before it. */
    void line(byte[] bytes, int start, int end);

    /** Told, in pieces, of a line that is too long to hold. */
    void piece(byte[] bytes, int start, int end, boolean first, boolean last);
  }

  private final byte[] buffer = new byte[MAX_LINE_BYTES + (1 << 16)];
  private final Sink sink;
  private int filled;
  private boolean skipping;

  /** Not 0 until the first full buffer, or the end, shows whether lines end in CR alone. */
  private byte lineEnd;

  private LineSplitter(Sink sink) {
    this.sink = sink;
  }

  /** If reading fails, what came before is still passed on. */
  public static void split(InputStream in, Sink sink) throws IOException {
    new LineSplitter(sink).readAll(in);
  }

  private void readAll(InputStream in) throws IOException {
    try {
      for (int count; (count = in.read(buffer, filled, buffer.length - filled)) >= 0; ) {
        filled += count;
        if (filled == buffer.length) {
          passOnWholeLines();
        }
      }
    } catch (IOException e) {
      finish();
      throw e;
    }
    finish();
  }

  private void finish() {
    passOnWholeLines();
    if (filled > 0 || skipping) {
      passOn(0, filled);
    }
  }

  private void passOnWholeLines() {
    if (lineEnd == 0) {
      lineEnd = (byte) (indexOf((byte) '\n', 0) < 0 && indexOf((byte) '\r', 0) >= 0 ? '\r' : '\n');
    }
    int start = 0;
    for (int end; (end = indexOf(lineEnd, start)) >= 0; start = end + 1) {
      passOn(start, end);
    }
    while (!skipping && start < filled && buffer[start] == 0) {
      start++;
    }
    if (filled - start > MAX_LINE_BYTES + 4) {
      sink.piece(buffer, skipping ? start : afterMark(start, filled), filled, !skipping, false);
      skipping = true;
      start = filled;
    }
    System.arraycopy(buffer, start, buffer, 0, filled - start);
    filled -= start;
  }

  private void passOn(int from, int to) {
    int start = from;
    int end = to;
    while (start < end && buffer[start] == 0) {
      start++;
    }
    start = afterMark(start, end);
    while (end > start && buffer[end - 1] == '\r') {
      end--;
    }
    if (skipping || end - start > MAX_LINE_BYTES) {
      sink.piece(buffer, start, end, !skipping, true);
      skipping = false;
    } else {
      sink.line(buffer, start, end);
    }
  }

  private int afterMark(int start, int end) {
    return end - start >= 3
            && buffer[start] == (byte) 0xef
            && buffer[start + 1] == (byte) 0xbb
            && buffer[start + 2] == (byte) 0xbf
        ? start + 3
        : start;
  }

  private int indexOf(byte wanted, int from) {
    for (int i = from; i < filled; i++) {
      if (buffer[i] == wanted) {
        return i;
      }
    }
    return -1;
  }
}
