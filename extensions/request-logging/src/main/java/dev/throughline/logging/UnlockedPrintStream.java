package dev.throughline.logging;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A print stream that takes no lock. The JDK's would hold its lock while we log, as a console
 * appender on another thread holds the appender's lock and waits to print: a deadlock.
 */
@SuppressWarnings("UnsynchronizedOverridesSynchronized")
final class UnlockedPrintStream extends PrintStream {
  private final PrintedLines lines;

  UnlockedPrintStream(PrintedLines lines) {
    super(lines, false, UTF_8);
    this.lines = lines;
  }

  @Override
  public void write(int b) {
    lines.write(b);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    lines.write(bytes, offset, length);
  }

  @Override
  public void flush() {
    lines.flush();
  }

  @Override
  public void close() {
    flush();
  }

  @Override
  public void print(@Nullable String text) {
    byte[] bytes = String.valueOf(text).getBytes(UTF_8);
    write(bytes, 0, bytes.length);
  }

  @Override
  public void print(@Nullable Object value) {
    print(String.valueOf(value));
  }

  @Override
  public void print(boolean value) {
    print(String.valueOf(value));
  }

  @Override
  public void print(char value) {
    print(String.valueOf(value));
  }

  @Override
  public void print(int value) {
    print(String.valueOf(value));
  }

  @Override
  public void print(long value) {
    print(String.valueOf(value));
  }

  @Override
  public void print(float value) {
    print(String.valueOf(value));
  }

  @Override
  public void print(double value) {
    print(String.valueOf(value));
  }

  @Override
  public void print(char[] value) {
    print(String.valueOf(value));
  }

  @Override
  public void println() {
    println("");
  }

  @Override
  public void println(@Nullable String text) {
    print(text + System.lineSeparator());
  }

  @Override
  public void println(@Nullable Object value) {
    if (!lines.tookAsStackTrace(value)) {
      println(String.valueOf(value));
    }
  }

  @Override
  public void println(boolean value) {
    println(String.valueOf(value));
  }

  @Override
  public void println(char value) {
    println(String.valueOf(value));
  }

  @Override
  public void println(int value) {
    println(String.valueOf(value));
  }

  @Override
  public void println(long value) {
    println(String.valueOf(value));
  }

  @Override
  public void println(float value) {
    println(String.valueOf(value));
  }

  @Override
  public void println(double value) {
    println(String.valueOf(value));
  }

  @Override
  public void println(char[] value) {
    println(String.valueOf(value));
  }

  @Override
  @SuppressWarnings("AnnotateFormatMethod")
  public PrintStream format(String format, @Nullable Object... arguments) {
    return format(Locale.getDefault(Locale.Category.FORMAT), format, arguments);
  }

  @Override
  @SuppressWarnings("AnnotateFormatMethod")
  public PrintStream format(@Nullable Locale locale, String format, @Nullable Object... arguments) {
    print(String.format(locale, format, arguments));
    return this;
  }
}
