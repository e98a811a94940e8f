package dev.throughline.logging;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.internal.foreign.Stacks;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.StackWalker.StackFrame;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.event.Level;

/** Gathers each thread's printing into lines, and logs each under the id that began it. */
final class PrintedLines extends OutputStream {
  private static final int MAX_LINE_BYTES = 16 * 1024;
  private static final int MAX_UNFINISHED = 1024;
  private static final int MAX_FRAMES = 64;

  private record Unfinished(TraceContext context, ByteArrayOutputStream bytes) {}

  private final PrintStream original;
  private final Logger log;
  private final Level level;
  private final Map<Thread, Unfinished> unfinished = new ConcurrentHashMap<>();
  private volatile boolean closed;

  PrintedLines(PrintStream original, Logger log, Level level) {
    this.original = original;
    this.log = log;
    this.level = level;
  }

  @Override
  public void write(int b) {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    if (closed || isCalledByBackEnd()) {
      // A console appender's own output, which would otherwise go round for ever.
      original.write(bytes, offset, length);
      return;
    }
    Unfinished line = unfinished.remove(Thread.currentThread());
    if (line != null && !Objects.equals(line.context().id(), Trace.currentId())) {
      emit(line);
      line = null;
    }
    for (int i = offset; i < offset + length; i++) {
      line = line != null ? line : new Unfinished(Trace.current(), new ByteArrayOutputStream());
      if (bytes[i] != '\n') {
        line.bytes().write(bytes[i]);
      }
      if (bytes[i] == '\n' || line.bytes().size() == MAX_LINE_BYTES) {
        emit(line);
        line = null;
      }
    }
    if (line != null && unfinished.size() < MAX_UNFINISHED) {
      unfinished.put(Thread.currentThread(), line);
    } else if (line != null) {
      emit(line);
    }
  }

  /**
   * A stack trace is printed as its throwable and then line by line. The first becomes one event.
   */
  boolean tookAsStackTrace(@Nullable Object printed) {
    if (closed || !isCalledBy(PrintedLines::printsStackTrace, false) || isCalledByBackEnd()) {
      return false;
    }
    if (printed instanceof Throwable thrown) {
      Unfinished before = unfinished.remove(Thread.currentThread());
      log.atLevel(level)
          .setCause(thrown)
          .log((before == null ? "" : before.bytes().toString(UTF_8)) + thrown);
    }
    return true;
  }

  @Override
  public void flush() {
    original.flush();
  }

  @Override
  public void close() {
    closed = true;
    for (Thread thread : List.copyOf(unfinished.keySet())) {
      Optional.ofNullable(unfinished.remove(thread)).ifPresent(this::emit);
    }
  }

  private void emit(Unfinished line) {
    String text = line.bytes().toString(UTF_8);
    line.context()
        .run(
            () ->
                log.atLevel(level)
                    .log(text.endsWith("\r") ? text.substring(0, text.length() - 1) : text));
  }

  private static boolean printsStackTrace(StackFrame frame) {
    return frame.getDeclaringClass() == Throwable.class
        && frame.getMethodName().startsWith("print");
  }

  private static boolean isCalledByBackEnd() {
    return isCalledBy(
        frame ->
            frame.getClassName().startsWith("ch.qos.logback.")
                || frame.getClassName().startsWith("org.apache.logging.log4j.core."),
        true);
  }

  private static boolean isCalledBy(Predicate<StackFrame> caller, boolean ifUnknown) {
    return Stacks.look(frames -> frames.limit(MAX_FRAMES).anyMatch(caller), ifUnknown);
  }
}
