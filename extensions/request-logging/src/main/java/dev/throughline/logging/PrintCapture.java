package dev.throughline.logging;

import dev.throughline.internal.versions.Requirement;
import java.io.PrintStream;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.LoggerFactory;

/**
 * Turns what is printed on {@code System.out} and {@code System.err} into log events with the id:
 * at INFO from the logger {@code stdout}, and at WARN from {@code stderr}. Closing it puts the
 * streams back.
 */
public final class PrintCapture implements AutoCloseable {
  private final PrintStream out = System.out;
  private final PrintStream err = System.err;
  private final PrintedLines outLines =
      new PrintedLines(out, LoggerFactory.getLogger("stdout"), org.slf4j.event.Level.INFO);
  private final PrintedLines errLines =
      new PrintedLines(err, LoggerFactory.getLogger("stderr"), org.slf4j.event.Level.WARN);
  private final AtomicBoolean closed = new AtomicBoolean();

  private PrintCapture() {}

  /**
   * Starts capturing.
   *
   * @throws IllegalStateException if it has already started
   */
  public static synchronized PrintCapture start() {
    Requirement.FLUENT_LOGGING.check("PrintCapture");
    if (System.out instanceof UnlockedPrintStream) {
      throw new IllegalStateException("System.out is already captured");
    }
    PrintCapture capture = new PrintCapture();
    System.setOut(new UnlockedPrintStream(capture.outLines));
    System.setErr(new UnlockedPrintStream(capture.errLines));
    return capture;
  }

  /** Logs any unfinished lines, and puts the streams back. */
  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      System.setOut(out);
      System.setErr(err);
      outLines.close();
      errLines.close();
    }
  }
}
