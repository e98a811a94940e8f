package dev.throughline.viewer.internal.formats;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes an event of a plain or logfmt line, and the stack trace under it. */
final class TextEvents {
  private static final String LEVELS =
      "TRACE|DEBUG|INFO|NOTICE|WARN(?:ING)?|ERROR|SEVERE|FATAL|CRIT(?:ICAL)?|D?PANIC";

  /** In capitals anywhere near the start, and in any case if it is marked as a level. */
  private static final Pattern LEVEL =
      Pattern.compile(
          "(?i:\\[ *(%1$s) *\\]|^(%1$s)(?::|\t)):?\\s*|(?<![\\w.=/-])(%1$s)(?![\\w=/-]):?\\s*"
              .formatted(LEVELS));

  private static final int LEVEL_REACH = 80;
  private static final Pattern BRACKETED_UUID =
      Pattern.compile("\\[(\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12})\\]");
  private static final Pattern LOGFMT_OPENING = Pattern.compile("[\\w.@-]++=");

  private final IdKeys keys;
  private final Times times;

  TextEvents(IdKeys keys, Times times) {
    this.keys = keys;
    this.times = times;
  }

  /** Whether a line begins as log events do: with a time, a level or a key. */
  boolean hasHeading(String line) {
    if (line.isEmpty() || Character.isWhitespace(line.charAt(0))) {
      return false;
    }
    Times.Found time = times.in(line);
    return (time != null && time.start() <= 1)
        || LEVEL.matcher(line).lookingAt()
        || LOGFMT_OPENING.matcher(line).lookingAt()
        || (time != null && !StackLines.namesAnException(line));
  }

  Event of(String line, @Nullable String stackTrace, Origin origin) {
    IdKeys.Found found = keys.new Found();
    Logfmt.Pairs pairs = Logfmt.read(line, found);
    List<String> ids = found.ids();
    if (pairs.areWholeLine() && KeyedEvents.describeAnEvent(pairs.values().keySet())) {
      if (stackTrace != null) {
        pairs.values().put("stackTrace", stackTrace);
      }
      // A line that says whose it is does not belong to an id that it only mentions.
      String text = ids.isEmpty() ? join(line, stackTrace) : null;
      return KeyedEvents.of(pairs.values(), ids, text, origin, times);
    }
    Times.Found time = times.in(line);
    String rest = time == null ? line.strip() : without(line, time.start(), time.end());
    String level = null;
    String message = rest;
    Matcher word = LEVEL.matcher(rest).region(0, Math.min(rest.length(), 2 * LEVEL_REACH));
    if (word.find() && word.start() < LEVEL_REACH) {
      level = Levels.nameOf(word.group().replaceAll("[^A-Za-z]", ""));
      message = rest.substring(0, word.start()) + rest.substring(word.end());
    }
    Matcher uuid = BRACKETED_UUID.matcher(rest);
    return new Event(
        time != null ? time.time() : origin.time(),
        level,
        origin.service(),
        null,
        null,
        null,
        message,
        pairs.values(),
        stackTrace,
        ids.isEmpty() && uuid.find() ? List.of(uuid.group(1)) : ids,
        join(rest, stackTrace));
  }

  private static String without(String line, int start, int end) {
    int bracket = line.startsWith("[", start - 1) && line.startsWith("]", end) ? 1 : 0;
    return (line.substring(0, start - bracket) + line.substring(end + bracket).stripLeading())
        .strip();
  }

  private static String join(String line, @Nullable String stackTrace) {
    return stackTrace == null ? line : line + "\n" + stackTrace;
  }
}
