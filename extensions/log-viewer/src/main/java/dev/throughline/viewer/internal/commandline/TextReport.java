package dev.throughline.viewer.internal.commandline;

import dev.throughline.TraceContext.Origin;
import dev.throughline.store.StoredHop;
import dev.throughline.viewer.internal.formats.Event;
import dev.throughline.viewer.internal.formats.Json;
import dev.throughline.viewer.internal.searching.Outcome;
import dev.throughline.viewer.internal.searching.RequestView;
import dev.throughline.viewer.internal.searching.Tally;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Requests for people to read. Only a line of its own begins at the left margin. */
final class TextReport {
  private static final String INDENT = "    | ";
  private static final int MAX_COLUMN = 40;

  private final Terminal terminal;
  private final DateTimeFormatter clock;
  private final DateTimeFormatter dateAndClock;

  TextReport(Terminal terminal, ZoneId zone) {
    this.terminal = terminal;
    clock = DateTimeFormatter.ofPattern("HH:mm:ss.SSS").withZone(zone);
    dateAndClock = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSS XXX").withZone(zone);
  }

  void print(RequestView request) throws IOException {
    Instant start = request.start();
    terminal.println(
        (request.isOnlyMentioned() ? "Mentions of " : "Request ")
            + request.id()
            + (start == null
                ? ""
                : ", " + dateAndClock.format(start) + ", " + millis(start, request.end()))
            + (request.outcome() == Outcome.FAILED ? ", FAILED" : ""));
    int width =
        widest(
            Stream.concat(
                request.hops().stream().map(StoredHop::service),
                request.lines().stream().map(Event::service)));
    printHops(request.hops(), start, width);
    terminal.println("");
    Map<Boolean, List<Event>> byMention =
        request.lines().stream().collect(Collectors.partitioningBy(request::isMention));
    printLines(byMention.getOrDefault(false, List.of()), request.hopNumbers(), start, width);
    List<Event> mentions = byMention.getOrDefault(true, List.of());
    if (!mentions.isEmpty() && !request.isOnlyMentioned()) {
      terminal.println("");
      terminal.println("Lines that only mention it:");
    }
    printLines(mentions, line -> 0, null, width);
  }

  private void printLines(
      List<Event> lines, ToIntFunction<Event> hopNumbers, @Nullable Instant start, int width)
      throws IOException {
    for (Event line : lines) {
      int hop = hopNumbers.applyAsInt(line);
      printIndented(
          "%-12s %11s  %s %-3s %-5s "
              .formatted(
                  line.time() == null ? "-" : clock.format(line.time()),
                  since(start, line.time()),
                  pad(line.service(), width),
                  hop == 0 ? "" : "#" + hop,
                  Objects.toString(line.level(), "-")),
          line.message()
              + newFields(line)
              + (line.stackTrace() == null ? "" : "\n" + line.stackTrace()));
    }
  }

  private void printHops(List<StoredHop> hops, @Nullable Instant start, int width)
      throws IOException {
    for (int i = 0; i < hops.size(); i++) {
      StoredHop hop = hops.get(i);
      printIndented(
          "%-12s %11s  %s "
              .formatted("hop #" + (i + 1), since(start, hop.start()), pad(hop.service(), width)),
          "%s %s: %s%s in %s%s%s%s"
              .formatted(
                  hop.transport(),
                  hop.operation(),
                  hop.outcome(),
                  hop.status() == null || hop.outcome().equals(hop.status())
                      ? ""
                      : " " + hop.status(),
                  millis(hop.start(), hop.end()),
                  markOf(hop.origin()),
                  hop.requestBody() == null ? "" : "\nrequest: " + hop.requestBody(),
                  hop.responseBody() == null ? "" : "\nresponse: " + hop.responseBody()));
    }
  }

  void print(List<Tally> requests) throws IOException {
    List<Map<String, @Nullable Object>> rows = requests.stream().map(Tally::asJson).toList();
    int idWidth = widest(requests.stream().map(request -> request.id));
    int serviceWidth = widest(rows.stream().map(row -> String.valueOf(row.get("service"))));
    int outcomeWidth =
        widest(Stream.concat(Stream.of("FAILED"), rows.stream().map(TextReport::outcomeOf)));
    for (Map<String, @Nullable Object> row : rows) {
      terminal.println(
          "%s  %s %11s  %s %s %s%s"
              .formatted(
                  row.get("timestamp") instanceof String time
                      ? dateAndClock.format(Instant.parse(time))
                      : "-",
                  pad(String.valueOf(row.get("requestId")), idWidth),
                  row.get("durationMs") instanceof Double millis ? millis(millis) : "-",
                  pad(outcomeOf(row), outcomeWidth),
                  pad(String.valueOf(row.get("service")), serviceWidth),
                  row.get("title"),
                  markOf(row.get("idOrigin"))));
    }
  }

  private static String markOf(@Nullable Object origin) {
    if (origin == Origin.MISSING) {
      return " [id missing]";
    }
    return origin == Origin.REFUSED ? " [id refused]" : "";
  }

  private static String outcomeOf(Map<String, @Nullable Object> row) {
    String name = String.valueOf(row.get("outcome"));
    return row.get("outcome") == Outcome.FAILED ? name : name.toLowerCase(Locale.ROOT);
  }

  /** A plain line's fields were read from its message, and are not said twice. */
  private static String newFields(Event line) {
    StringBuilder text = new StringBuilder();
    line.fields()
        .forEach(
            (key, value) -> {
              if (line.text() == null || !line.message().contains(key + "=")) {
                text.append(' ').append(key).append('=').append(Json.textOf(value));
              }
            });
    return text.toString();
  }

  private void printIndented(String heading, String text) throws IOException {
    String prefix = heading;
    for (String line : text.stripTrailing().split("\r?\n", -1)) {
      terminal.println(prefix + line);
      prefix = INDENT;
    }
  }

  private static String since(@Nullable Instant start, @Nullable Instant time) {
    return start == null || time == null ? "-" : "+" + millis(start, time);
  }

  private static String millis(@Nullable Instant start, @Nullable Instant end) {
    Double millis = RequestView.millisBetween(start, end);
    return millis == null ? "-" : millis(millis);
  }

  private static String millis(double millis) {
    return millis < 10_000
        ? String.format(Locale.ROOT, "%.1f ms", millis)
        : String.format(Locale.ROOT, "%.1f s", millis / 1000);
  }

  private static int widest(Stream<String> texts) {
    return Math.min(MAX_COLUMN, texts.mapToInt(String::length).max().orElse(0));
  }

  private static String pad(String text, int width) {
    return text + " ".repeat(Math.max(0, width - text.length()));
  }
}
