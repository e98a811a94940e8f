package dev.throughline.viewer.internal.commandline;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.throughline.internal.text.LogText;
import dev.throughline.viewer.internal.reading.Progress;
import dev.throughline.viewer.internal.reading.Source;
import java.io.BufferedWriter;
import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The command's streams. Nothing that is printed through it can steer the terminal. */
public final class Terminal {
  private final InputStream in;
  private final Writer out;
  private final PrintWriter err;
  private final boolean errIsTerminal;

  public Terminal(InputStream in, Writer out, Writer err, boolean errIsTerminal) {
    this.in = in;
    this.out = out;
    this.err = new PrintWriter(err, true);
    this.errIsTerminal = errIsTerminal;
  }

  public static Terminal ofProcess() {
    return new Terminal(
        System.in,
        new BufferedWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8)),
        new OutputStreamWriter(System.err, UTF_8),
        standardErrorIsTerminal());
  }

  InputStream in() {
    return in;
  }

  /** For the command's own help, which needs no escaping. */
  PrintWriter rawOut() {
    return new PrintWriter(out, true);
  }

  void println(String line) throws IOException {
    out.write(LogText.escapeKeepingTabs(line));
    out.write(System.lineSeparator());
  }

  void flush() throws IOException {
    out.flush();
  }

  void note(String text) {
    err.println("throughline: " + LogText.escapeKeepingTabs(text));
  }

  Progress progress(List<Source> sources) {
    return errIsTerminal ? Progress.on(err, sources) : Progress.silent();
  }

  /** Java only says whether input and output are a terminal, but Linux knows this stream. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean standardErrorIsTerminal() {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException notLinux) {
      Console console = System.console();
      try {
        return console != null && (boolean) Console.class.getMethod("isTerminal").invoke(console);
      } catch (ReflectiveOperationException beforeJava22) {
        return true;
      }
    }
  }
}
