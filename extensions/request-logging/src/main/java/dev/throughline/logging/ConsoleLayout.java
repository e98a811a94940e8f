package dev.throughline.logging;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.LayoutBase;
import dev.throughline.internal.text.LogText;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Lines for people, masked, and coloured unless {@code NO_COLOR} is set. Only an event begins at
 * the left margin, so nothing that is logged can pass for one.
 */
public final class ConsoleLayout extends LayoutBase<ILoggingEvent> {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("HH:mm:ss.SSS").withZone(ZoneId.systemDefault());
  private static final String INDENT = System.lineSeparator() + "    | ";
  private static final String FAINT = "2";
  private static final String CYAN = "36";

  private final boolean coloured = System.getenv().getOrDefault("NO_COLOR", "").isEmpty();
  private LineFormat format = new LineFormat();

  /** Logback calls this. */
  public ConsoleLayout() {
    LogbackNeeds.INSTANTS.check("ConsoleLayout");
  }

  /** Sets the masking. */
  public void setFormat(LineFormat format) {
    this.format = format;
  }

  @Override
  public void start() {
    format.reportErrorsTo(this);
    super.start();
  }

  @Override
  public String doLayout(ILoggingEvent event) {
    Map<String, @Nullable Object> fields = format.fields(event);
    Object id = fields.remove("requestId");
    StringBuilder line = new StringBuilder();
    append(line, FAINT, TIME.format(event.getInstant()));
    append(line, colourOf(event.getLevel()), " %-5s".formatted(event.getLevel()));
    if (id != null) {
      append(line, CYAN, " [" + id + "]");
    }
    append(line, FAINT, " " + event.getLoggerName());
    appendPlain(line, " " + format.message(event));
    fields.forEach((key, value) -> append(line, FAINT, " " + key + "=" + value));
    List<String> path = LineFormat.path(event);
    if (!path.isEmpty()) {
      append(line, FAINT, " path=" + String.join(" < ", path));
    }
    String stackTrace = format.stackTrace(event);
    if (stackTrace != null) {
      appendPlain(line, "\n" + stackTrace);
    }
    return line.append(System.lineSeparator()).toString();
  }

  private void append(StringBuilder line, String colour, String text) {
    line.append(coloured ? "\033[" + colour + "m" : "");
    appendPlain(line, text);
    line.append(coloured ? "\033[0m" : "");
  }

  private static void appendPlain(StringBuilder line, String text) {
    int start = 0;
    for (int end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', start)) {
      int textEnd = text.startsWith("\r\n", end - 1) ? end - 1 : end;
      line.append(LogText.escapeKeepingTabs(text.substring(start, textEnd))).append(INDENT);
      start = end + 1;
    }
    line.append(LogText.escapeKeepingTabs(text.substring(start)));
  }

  private static String colourOf(Level level) {
    return switch (level.toInt()) {
      case Level.ERROR_INT -> "1;31";
      case Level.WARN_INT -> "33";
      case Level.INFO_INT -> "32";
      default -> FAINT;
    };
  }
}
