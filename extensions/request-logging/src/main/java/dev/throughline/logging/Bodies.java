package dev.throughline.logging;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.throughline.TraceKey;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** The start of a request's body and of its response's, as they pass by. */
record Bodies(Body request, Body response) {
  static final TraceKey<Bodies> KEY = TraceKey.named("HTTP bodies");

  /** Keeps the first bytes that it is given, and counts the rest. */
  static final class Body extends OutputStream {
    private final ByteArrayOutputStream kept = new ByteArrayOutputStream();
    private final int limit;
    private final @Nullable String replacement;
    private final Masking masking;
    private long size;

    Body(int limit, @Nullable String replacement, Masking masking) {
      this.limit = replacement == null ? limit : 0;
      this.replacement = replacement;
      this.masking = masking;
    }

    @Override
    public void write(int b) {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public synchronized void write(byte[] bytes, int offset, int length) {
      if (length > 0) {
        kept.write(bytes, offset, Math.min(length, limit - kept.size()));
        size += length;
      }
    }

    void write(String text) {
      byte[] bytes = text.getBytes(UTF_8);
      write(bytes, 0, bytes.length);
    }

    synchronized boolean isEmpty() {
      return size == 0;
    }

    synchronized void clear() {
      kept.reset();
      size = 0;
    }

    synchronized String text() {
      if (replacement != null) {
        return replacement;
      }
      String text = kept.toString(UTF_8);
      // A multipart form names its fields apart from their values, where masking cannot follow.
      if (text.indexOf('\0') >= 0 || text.startsWith("--")) {
        return "(" + size + " bytes, not plain text)";
      }
      return masking.text("body", text) + (size > limit ? " (cut from " + size + " bytes)" : "");
    }
  }
}
