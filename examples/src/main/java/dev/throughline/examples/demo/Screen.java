package dev.throughline.examples.demo;

import java.io.Console;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;

/** What the demo prints. On a terminal, each request has a colour. */
final class Screen {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("HH:mm:ss.SSS").withZone(ZoneId.systemDefault());
  private static final String BOLD = "1";
  private static final String FAINT = "2";
  private static final String RED = "31";
  private static final String GREEN = "32";
  private static final List<String> REQUEST_COLOURS = List.of("36", "33", "34", "35");

  private final boolean coloured =
      isTerminal()
          && System.getenv().getOrDefault("NO_COLOR", "").isEmpty()
          && !"dumb".equals(System.getenv("TERM"));

  void heading(String text) {
    System.out.println();
    print(BOLD, text);
  }

  void line(LogLine line) {
    String colour =
        Request.thatCaused(line)
            .map(request -> REQUEST_COLOURS.get(Request.ALL.indexOf(request)))
            .orElse(FAINT);
    String id = line.id().isEmpty() ? "" : "[" + line.id() + "] ";
    String tenant = line.tenant().isEmpty() ? "" : "tenant=" + line.tenant() + " ";
    print(
        colour,
        "%s %-8s %-5s %s%s%s"
            .formatted(
                TIME.format(line.time()),
                line.service(),
                line.level(),
                id,
                tenant,
                line.message()));
  }

  void success(String text) {
    print(GREEN, text);
  }

  void failure(String text) {
    print(RED, text);
  }

  private void print(String style, String text) {
    System.out.println(coloured ? "\033[" + style + "m" + text + "\033[0m" : text);
  }

  @SuppressWarnings("SystemConsoleNull")
  private static boolean isTerminal() {
    Console console = System.console();
    try {
      // Java 22 to 24 have a console even when output is redirected.
      return console != null && (boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJava22) {
      return true;
    }
  }
}
