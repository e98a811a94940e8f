package dev.throughline.viewer.internal.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.throughline.viewer.internal.formats.records.Role;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Takes off what Docker, Kubernetes and syslog put around a line, and joins the lines that they
 * split.
 */
final class Wrappings {
  private static final String TIME = "\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d";
  private static final String ZONE = "(?:Z|[+-]\\d\\d:\\d\\d)";
  private static final Pattern CRI =
      Pattern.compile("(" + TIME + "(?:\\.\\d++)?" + ZONE + ") (stdout|stderr) ([FP])(?: |$)");

  /** {@code docker compose logs} and {@code kubectl logs --prefix}. */
  private static final Pattern NAME =
      Pattern.compile(
          "([A-Za-z][\\w.-]{0,100})[-_]\\d{1,4} {1,100}\\|(?: |$)|\\[pod/[^/\\]]++/([^\\]]++)\\] ");

  /** A container with a name of its own, or a task of a swarm. */
  private static final Pattern OWN_NAME =
      Pattern.compile(
          "(?![\\p{XDigit}-]{16})(?!(?i:"
              + Levels.pattern()
              + ") )([A-Za-z][\\w.-]{0,100}?)(?:\\.\\d{1,4}\\.\\w++@\\S++)?( {1,100}+)\\|(?: |$)");

  /** A process manager's number and name for a program. */
  private static final Pattern NUMBERED_NAME = Pattern.compile("\\d{1,4}\\|([\\w.-]++) *+\\| ");

  /** A platform's time, instance and stream. The stream's name, ERR, is no level. */
  private static final Pattern INSTANCE =
      Pattern.compile(" *+(" + TIME + "\\S*+) \\[APP/[^\\]]*+\\] (?:OUT|ERR)(?: |$)");

  private static final int MAX_TAG_FIELDS = 4;
  private static final int MAX_PREFIX = 300;
  private static final int MAX_NAMES = 1000;

  /** Colours, and what else moves a terminal's cursor or clears its line. */
  private static final Pattern TERMINAL_CODES = Pattern.compile("\r?\033\\[[0-9;?]*+[A-Za-z]\r?");

  /** What syslog and journalctl put between the time and the program's own line. */
  private static final Pattern SYSLOG_TAG =
      Pattern.compile(" [\\w.-]++ [\\w./@-]++(?:\\[\\d++\\])?: ");

  /** {@code --timestamps}, which has nine decimals; with fewer, it is the line's own time. */
  private static final Pattern STAMP =
      Pattern.compile(
          "(" + TIME + "(?:\\.\\d{9}" + ZONE + "|(?:\\.\\d++)?" + ZONE + "(?= \\{\"))) ");

  /** A line as the application wrote it. */
  record Inner(String text, Origin origin) {}

  private final IdKeys keys;
  private final Times times;
  private final Runnable onTooLong;

  private final Set<String> names = new HashSet<>();

  /** What has stood between a collector's time and an application's. */
  private final Set<String> tags = new HashSet<>();

  private String previous = "";

  // The parts so far, for standard output and standard error.
  private final Parts[] parts = {new Parts(), new Parts()};

  private static final class Parts {
    final StringBuilder text = new StringBuilder();
    @Nullable Origin origin;
    boolean tooLong;
  }

  Wrappings(IdKeys keys, Times times, Runnable onTooLong) {
    this.keys = keys;
    this.times = times;
    this.onTooLong = onTooLong;
  }

  /** Returns the line within, or null if more of it is to come. */
  @Nullable Inner unwrap(String written, Origin file) {
    String line =
        written.indexOf('\033') < 0 ? written : TERMINAL_CODES.matcher(written).replaceAll("");
    Matcher prefix = CRI.matcher(line);
    if (prefix.lookingAt()) {
      Origin origin = new Origin(file.service(), times.of(prefix.group(1)));
      return join(
          prefix.group(2), line.substring(prefix.end()), prefix.group(3).equals("F"), origin);
    }
    String service = file.service();
    Instant time = null;
    int start = 0;
    if (prefix.usePattern(NAME).lookingAt()) {
      service = prefix.group(1) != null ? prefix.group(1) : prefix.group(2);
      start = prefix.end();
    } else if (prefix.usePattern(NUMBERED_NAME).lookingAt()) {
      service = prefix.group(1);
      start = prefix.end();
    } else if (prefix.usePattern(INSTANCE).lookingAt()) {
      time = times.of(prefix.group(1));
      start = prefix.end();
    } else if (prefix.usePattern(OWN_NAME).lookingAt() && isContainer(prefix, line)) {
      service = prefix.group(1);
      start = prefix.end();
    }
    if (prefix.usePattern(STAMP).region(start, line.length()).lookingAt()) {
      time = times.of(prefix.group(1));
      start = prefix.end();
    }
    Inner inner = withoutSyslogHead(line.substring(start), new Origin(service, time));
    Inner json = jsonBehindPrefix(inner);
    return json != null ? json : textBehindPrefix(inner);
  }

  /** A whole event with an id is the application's line, if what precedes it is no event's head. */
  private @Nullable Inner jsonBehindPrefix(Inner line) {
    String text = line.text();
    int start = text.endsWith("}") ? text.indexOf("{\"") : -1;
    if (start <= 0 || start > MAX_PREFIX) {
      return null;
    }
    String prefix = text.substring(0, start);
    if (prefix.isBlank() || prefix.contains("=") || Heads.levelIn(prefix) != null) {
      return null;
    }
    Map<String, @Nullable Object> object = JsonLines.objectOf(text.substring(start), keys);
    if (object == null
        || Role.countIn(object.keySet()) < 2
        || keys.new Found().offerAll("", object).ids().isEmpty()) {
      return null;
    }
    Layout.Match time = times.in(prefix);
    String fields = time == null ? prefix : prefix.substring(time.end());
    if (fields.strip().split("\\s+", -1).length > MAX_TAG_FIELDS || Heads.levelIn(fields) != null) {
      return null;
    }
    return new Inner(text.substring(start), time == null ? line.origin() : at(time, line));
  }

  /** A time and a few fields are a collector's, if a second time and a level follow them. */
  private Inner textBehindPrefix(Inner line) {
    String text = line.text();
    Layout.Match time = Heads.timeAt(text, 0);
    if (time == null || !text.startsWith(" ", time.end())) {
      return line;
    }
    int at = time.end() + 1;
    for (int i = 0; i <= MAX_TAG_FIELDS && at > 0 && at < MAX_PREFIX; i++) {
      String tag = text.substring(time.end(), at);
      if (tag.contains("=") || Heads.levelIn(tag) != null) {
        break;
      }
      Layout.Match own = Heads.timeAt(text, text.startsWith("[", at) ? at + 1 : at);
      if (own != null
          && ((hasZone(time) && !hasZone(own))
              || (text.startsWith("[", at) && !text.startsWith("]", own.end())))) {
        break; // The collector's time is the surer one, or the application's head began earlier.
      }
      if (own != null && Heads.levelIn(text.substring(own.end())) != null) {
        if (i > 0 && tags.size() < MAX_NAMES) {
          tags.add(tag);
        }
        return new Inner(text.substring(at), line.origin());
      }
      if (tags.contains(tag)) {
        return new Inner(text.substring(at).replace("#011", "\t"), at(time, line));
      }
      at = text.indexOf(' ', at) + 1;
    }
    return line;
  }

  private static boolean hasZone(Layout.Match time) {
    return time.part("offset") != null || time.part("name") != null;
  }

  private Origin at(Layout.Match time, Inner line) {
    return new Origin(line.origin().service(), times.instantOf(time));
  }

  /** A word before a bar may also be a layout's first field, so it takes a second sign. */
  private boolean isContainer(Matcher name, String line) {
    boolean container =
        names.contains(name.group(1))
            || name.group(2).length() > 1
            || line.startsWith("{", name.end())
            || times.in(line.substring(name.end())) != null;
    if (container && names.size() < MAX_NAMES) {
      names.add(name.group(1));
    }
    return container;
  }

  /** Syslog puts its head before JSON too, and before each line of one program's stack trace. */
  private Inner withoutSyslogHead(String line, Origin origin) {
    String before = previous;
    previous = line;
    int colon = line.indexOf(": ");
    String text = colon < 0 ? "" : line.substring(colon + 2).replace("#011", "\t");
    boolean json = text.startsWith("{\"") && text.endsWith("}");
    Layout.Match time = json || StackLines.isSurelyOfTrace(text) ? times.in(line) : null;
    if (time != null) {
      Matcher tag = SYSLOG_TAG.matcher(line).region(time.end(), line.length());
      if (tag.lookingAt() && tag.end() == colon + 2 && (json || before.contains(tag.group()))) {
        return new Inner(text, new Origin(origin.service(), times.instantOf(time)));
      }
    }
    return new Inner(line, origin);
  }

  /**
   * Whether an object is a line of Docker's json-file driver, or of a collector that is like it.
   */
  static boolean isWrapping(Map<String, @Nullable Object> object) {
    return object.get("log") instanceof String
        && (object.containsKey("stream") || object.containsKey("kubernetes"));
  }

  /** As {@link #unwrap(String, Origin)}, for an object that {@link #isWrapping}. */
  @Nullable Inner unwrap(Map<String, @Nullable Object> object, Origin file) {
    String text = String.valueOf(object.get("log"));
    Origin origin =
        new Origin(
            KeyedEvents.find(object, "kubernetes.container_name") instanceof String name
                ? name
                : file.service(),
            times.of(object.get("time")));
    // Docker splits at 16 KiB, and only the last part has the line's end.
    boolean last = text.endsWith("\n") || text.getBytes(UTF_8).length < 16_000;
    int end = text.length() - (text.endsWith("\r\n") ? 2 : text.endsWith("\n") ? 1 : 0);
    return join(object.get("stream"), text.substring(0, end), last, origin);
  }

  /** The lines whose last part never came. */
  List<Inner> unfinished() {
    List<Inner> lines = new ArrayList<>();
    for (String stream : List.of("stdout", "stderr")) {
      Origin origin = partsOf(stream).origin;
      Inner line = origin == null ? null : join(stream, "", true, origin);
      if (line != null) {
        lines.add(line);
      }
    }
    return lines;
  }

  private @Nullable Inner join(@Nullable Object stream, String part, boolean last, Origin origin) {
    Parts line = partsOf(stream);
    Origin first = line.origin != null ? line.origin : origin;
    line.tooLong |= line.text.length() + part.length() > LineSplitter.MAX_LINE_BYTES;
    line.text.append(line.tooLong ? "" : part);
    line.origin = first;
    if (!last) {
      return null;
    }
    Inner whole = line.tooLong ? null : new Inner(line.text.toString(), first);
    if (line.tooLong) {
      onTooLong.run();
    }
    line.text.setLength(0);
    line.origin = null;
    line.tooLong = false;
    return whole;
  }

  private Parts partsOf(@Nullable Object stream) {
    return parts["stderr".equals(stream) ? 1 : 0];
  }
}
