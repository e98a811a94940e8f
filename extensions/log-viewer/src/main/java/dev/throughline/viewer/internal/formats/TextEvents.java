package dev.throughline.viewer.internal.formats;

import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes an event of a plain or logfmt line, and the stack trace under it. */
final class TextEvents {
  private static final int MAX_PADDING = 4;
  private static final Pattern PADDED_LEVEL = Pattern.compile("(?:" + Levels.pattern() + ")[ :|]");
  private static final Pattern BRACKETED_UUID =
      Pattern.compile("\\[(\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12})\\]");
  private static final Pattern SOURCE_FOLLOWS = Pattern.compile("\\S++ \\[");
  private static final Pattern JSON_PAIR =
      Pattern.compile("\"([\\w.@-]{1,100}+)\": ?\"([^\"\\\\]{1,256}+)\"");
  private static final Pattern LOGFMT_OPENING = Pattern.compile("[\\w.@-]++=");

  private final IdKeys keys;
  private final Times times;

  TextEvents(IdKeys keys, Times times) {
    this.keys = keys;
    this.times = times;
  }

  /** Whether a line begins as log events do: with a time, a level or a key. */
  boolean hasHeading(String line) {
    String text = line.stripLeading();
    int indent = line.length() - text.length();
    if (indent > 0) {
      // A level that is padded on its left, as by %5p.
      return indent <= MAX_PADDING
          && line.charAt(0) == ' '
          && (PADDED_LEVEL.matcher(text).lookingAt()
              || (Heads.timeAt(text, 0) != null
                  && (Heads.levelIn(text) != null || SOURCE_FOLLOWS.matcher(text).lookingAt())));
    }
    if (!text.isEmpty() && Character.isDigit(text.charAt(0)) && times.in(text) != null) {
      return true; // Most lines end here.
    }
    return !StackLines.namesAnException(text)
        && (times.in(text) != null
            || LOGFMT_OPENING.matcher(text).lookingAt()
            || Heads.levelIn(text) != null);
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
      return KeyedEvents.of(pairs.values(), found, text, origin, times);
    }
    Layout.Match stamp = times.in(line);
    Instant time = stamp == null ? null : times.instantOf(stamp);
    String marked = stamp == null || time == null ? line.strip() : withTimeMarked(line, stamp);
    String rest = withoutMark(marked);
    Layout.Match head = Heads.layoutOf(marked);
    String message = head == null ? rest : withoutMark(marked.substring(head.end()));
    String level = head == null ? null : levelOf(head);
    Heads.Level word = level == null ? Heads.levelIn(message) : null;
    if (word != null) {
      level = word.name();
      message = word.rest();
    } else if (head != null && head.part("priority") != null) {
      // Only now, since a service manager gives all that a program prints one priority.
      level = Levels.ofPriority(head.number("priority"));
    }
    ids = ownerOf(head, message, found);
    return new Event(
        time != null ? time : origin.time(),
        level,
        origin.service(),
        null,
        null,
        null,
        message,
        pairs.values(),
        stackTrace,
        ids,
        found.besides(ids),
        join(rest, stackTrace));
  }

  private static @Nullable String levelOf(Layout.Match head) {
    String mark = head.part("level");
    return mark == null ? null : Levels.ofMark(mark);
  }

  /** The layout's id is believed first, then the head's, and only then one in the message. */
  private static List<String> ownerOf(
      Layout.@Nullable Match head, String message, IdKeys.Found found) {
    String id = head == null ? null : head.part("id");
    if (id != null && !IdKeys.isAbsent(id)) {
      return List.of(id);
    }
    List<String> keyed = found.ids();
    Matcher uuid = BRACKETED_UUID.matcher(message);
    if (uuid.find()) {
      Set<String> fields = Words.ofHead(message);
      if (keyed.isEmpty()
          || (fields.contains(uuid.group(1)) && !Words.areAmong(fields, keyed.get(0)))) {
        return List.of(uuid.group(1));
      }
    }
    if (keyed.isEmpty() && head == null) {
      offerContext(message, found);
    }
    return found.ids();
  }

  /** Many libraries print a line's context as JSON after it, which a trace may leave unclosed. */
  private static void offerContext(String message, IdKeys.Found found) {
    int start = message.indexOf("{\"");
    if (start > 0) {
      int nested = message.indexOf("{\"", start + 1);
      Matcher pair = JSON_PAIR.matcher(message).region(start, message.length());
      int closed = nested < 0 ? -1 : message.lastIndexOf('}', message.lastIndexOf('}') - 1);
      while (pair.find()) {
        if (nested < 0 || pair.start() < nested || (closed > 0 && pair.start() > closed)) {
          found.offer("", pair.group(1), pair.group(2));
        }
      }
    }
  }

  private static String withTimeMarked(String line, Layout.Match time) {
    int start = time.matcher().start();
    int bracket = line.startsWith("[", start - 1) && line.startsWith("]", time.end()) ? 1 : 0;
    return (line.substring(0, start - bracket)
            + Layouts.TIME_MARK
            + line.substring(time.end() + bracket))
        .strip();
  }

  private static String withoutMark(String text) {
    int mark = text.indexOf(Layouts.TIME_MARK);
    if (mark < 0) {
      return text;
    }
    String gap = mark > 0 && Character.isLetterOrDigit(text.charAt(mark - 1)) ? " " : "";
    return (text.substring(0, mark) + gap + text.substring(mark + 1).stripLeading()).strip();
  }

  private static String join(String line, @Nullable String stackTrace) {
    return stackTrace == null ? line : line + "\n" + stackTrace;
  }
}
