package dev.throughline.viewer.internal.reading;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.Charset;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Turns a file's bytes into UTF-8, whatever compression and encoding they mark. */
final class Encodings {
  private static final int SAMPLE_BYTES = 16;
  private static final int BUFFER_BYTES = 1 << 16;

  private Encodings() {}

  static InputStream toUtf8(InputStream raw) throws IOException {
    PushbackInputStream in = new PushbackInputStream(raw, SAMPLE_BYTES);
    byte[] head = peek(in);
    if (startsWith(head, 0x1f, 0x8b)) {
      in =
          new PushbackInputStream(
              new GZIPInputStream(new NeverEmpty(in), BUFFER_BYTES), SAMPLE_BYTES);
      head = peek(in);
    }
    Charset charset = wideCharsetOf(head);
    if (charset != null) {
      return new Recoded(new InputStreamReader(in, charset));
    }
    if (isStore(head)) {
      throw new IOException("a store must be given as a file of its own, not compressed or piped");
    }
    if (isBinary(head)) {
      throw new IOException("it is not text, gzip or a log store");
    }
    return in;
  }

  static boolean isStore(byte[] head) {
    return new String(head, ISO_8859_1).startsWith("SQLite format 3\0");
  }

  /** A hole of zeros is not binary: it is what copying and truncating a live log leaves. */
  private static boolean isBinary(byte[] head) {
    String text = new String(head, ISO_8859_1);
    return text.indexOf('\0') > 0
        || text.startsWith("BZh")
        || startsWith(head, 0x28, 0xb5, 0x2f, 0xfd);
  }

  /** By the byte-order mark, or else by where the zeros of ASCII characters stand. */
  private static @Nullable Charset wideCharsetOf(byte[] head) {
    if (startsWith(head, 0xff, 0xfe, 0, 0) || startsWith(head, 0, 0, 0xfe, 0xff)) {
      return Charset.forName("UTF-32");
    }
    if (startsWith(head, 0xff, 0xfe) || zerosAt(head, 1)) {
      return UTF_16LE;
    }
    return startsWith(head, 0xfe, 0xff) || zerosAt(head, 0) ? UTF_16BE : null;
  }

  private static boolean zerosAt(byte[] head, int parity) {
    int length = Math.min(head.length, 6);
    return length > 1
        && IntStream.range(0, length).allMatch(i -> (head[i] == 0) == (i % 2 == parity));
  }

  private static byte[] peek(PushbackInputStream in) throws IOException {
    byte[] head = in.readNBytes(SAMPLE_BYTES);
    in.unread(head);
    return head;
  }

  private static boolean startsWith(byte[] head, int... magic) {
    return head.length >= magic.length
        && IntStream.range(0, magic.length).allMatch(i -> (head[i] & 0xff) == magic[i]);
  }

  /**
   * GZIPInputStream looks for a further member only if bytes are available, which a pipe may deny.
   */
  private static final class NeverEmpty extends FilterInputStream {
    NeverEmpty(InputStream in) {
      super(in);
    }

    @Override
    public int available() {
      return 1;
    }
  }

  private static final class Recoded extends InputStream {
    private final Reader text;
    private final char[] characters = new char[BUFFER_BYTES];
    private final ByteArrayOutputStream encoded = new ByteArrayOutputStream();

    // A Writer keeps half a surrogate pair until the other half comes.
    private final Writer encoder = new OutputStreamWriter(encoded, UTF_8);
    private InputStream ready = InputStream.nullInputStream();

    Recoded(Reader text) {
      this.text = text;
    }

    @Override
    public int read() throws IOException {
      return fill() ? ready.read() : -1;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      return fill() ? ready.read(bytes, offset, length) : -1;
    }

    private boolean fill() throws IOException {
      while (ready.available() == 0) {
        int count = text.read(characters);
        if (count < 0) {
          return false;
        }
        encoder.write(characters, 0, count);
        encoder.flush();
        ready = new ByteArrayInputStream(encoded.toByteArray());
        encoded.reset();
      }
      return true;
    }

    @Override
    public void close() throws IOException {
      text.close();
    }
  }
}
