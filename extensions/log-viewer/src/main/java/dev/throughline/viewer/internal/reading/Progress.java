package dev.throughline.viewer.internal.reading;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Shows on a terminal how much has been read, once reading takes long enough to wonder. */
public final class Progress implements AutoCloseable {
  private static final long STEP_BYTES = 32L << 20;
  private static final double MEGABYTE = 1e6;

  private final @Nullable PrintWriter terminal;
  private final long totalBytes;
  private long readBytes;
  private long nextBytes = STEP_BYTES;
  private boolean shown;

  private Progress(@Nullable PrintWriter terminal, long totalBytes) {
    this.terminal = terminal;
    this.totalBytes = totalBytes;
  }

  public static Progress silent() {
    return new Progress(null, 0);
  }

  public static Progress on(PrintWriter terminal, List<Source> sources) {
    long total = 0;
    for (Source source : sources) {
      Path file = source.file();
      if (file == null || source.isStream()) {
        return new Progress(terminal, 0);
      }
      total += source.isStore() ? 0 : file.toFile().length();
    }
    return new Progress(terminal, total);
  }

  InputStream counting(InputStream in) {
    return new FilterInputStream(in) {
      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        int count = super.read(bytes, offset, length);
        advance(Math.max(count, 0));
        return count;
      }
    };
  }

  private void advance(int bytes) {
    readBytes += bytes;
    if (terminal != null && readBytes >= nextBytes) {
      nextBytes = readBytes + STEP_BYTES;
      shown = true;
      terminal.printf("\rReading: %.0f MB", readBytes / MEGABYTE);
      if (totalBytes >= readBytes) {
        terminal.printf(" of %.0f MB (%d%%)", totalBytes / MEGABYTE, 100 * readBytes / totalBytes);
      }
      terminal.flush();
    }
  }

  /** Makes room for a message. */
  public void clear() {
    if (terminal != null && shown) {
      shown = false;
      terminal.print("\r" + " ".repeat(50) + "\r");
      terminal.flush();
    }
  }

  @Override
  public void close() {
    clear();
  }
}
