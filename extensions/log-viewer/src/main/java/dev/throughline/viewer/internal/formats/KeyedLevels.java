package dev.throughline.viewer.internal.formats;

import dev.throughline.viewer.internal.formats.records.Parts;
import dev.throughline.viewer.internal.formats.records.Role;
import dev.throughline.viewer.internal.formats.records.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds a record's level, also where its format has numbers or letters of its own. */
final class KeyedLevels {
  private static final List<String> NAMES =
      List.of("TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL");

  /**
   * A format's levels by number.
   *
   * @param marks keys of which a record must have one, if there are any
   * @param levels from 0 up, each as its first letter
   */
  private record Scale(String key, Set<String> marks, String levels) {}

  private static final String SYSLOG = "FFFEWIID";
  private static final Set<String> SYSLOG_MARKS =
      Spelling.allOf("short_message full_message gl2_message_id facility __REALTIME_TIMESTAMP");
  private static final List<Scale> SCALES =
      List.of(
          new Scale("level", SYSLOG_MARKS, SYSLOG),
          new Scale("severity", SYSLOG_MARKS, SYSLOG),
          new Scale("priority", SYSLOG_MARKS, SYSLOG),
          new Scale("severitynumber", Set.of(), "-TTTTDDDDIIIIWWWWEEEEFFFF"),
          new Scale("severitylevel", Set.of(), "DIWEF"),
          new Scale("levelno", Set.of(), "TTTTTTTTTTDDDDDDDDDDIIIIIIIIIIWWWWWWWWWWEEEEEEEEEEF"));

  /** Keys that often mean something else, so they count only if they hold a level. */
  private static final Map<String, String> DOUBTFUL =
      Stream.of("priority", "status", "at", "type", "sev")
          .collect(Collectors.toMap(key -> key, Spelling::of, (a, b) -> a, LinkedHashMap::new));

  private static final Set<String> UNSET = Set.of("DEFAULT", "UNSPECIFIED", "UNKNOWN");
  private static final Set<String> MONGODB = Set.of("ctx");
  private static final Set<String> CLEF = Set.of("@mt", "@m");
  private static final Pattern NUMBER = Pattern.compile("\\d{1,3}");

  private KeyedLevels() {}

  static @Nullable String take(Parts parts) {
    String level = parts.<String>take(Role.LEVEL.names(), (key, value) -> of(key, value, parts));
    if (level == null) {
      level =
          parts.<String>take(
              DOUBTFUL,
              (key, value) -> {
                String name =
                    NUMBER.matcher(value.toString()).matches()
                        ? onScale(key, value, parts)
                        : Levels.nameOf(value);
                return name != null && NAMES.contains(name) ? name : null;
              });
    }
    if (level == null && parts.hasAny(MONGODB)) {
      level = parts.take("s", value -> value instanceof String text ? ofLetter(text) : null);
    }
    // CLEF leaves out the level of most lines.
    return level == null && parts.hasAny(CLEF) ? "INFO" : level;
  }

  private static @Nullable String of(String key, Object value, Parts parts) {
    if (NUMBER.matcher(value.toString()).matches()) {
      String scaled = onScale(key, value, parts);
      if (scaled != null || key.equals("severitynumber")) {
        return scaled;
      }
    }
    String name =
        Levels.nameOf(
            value instanceof String text
                ? text.replaceFirst("^SEVERITY_NUMBER_(\\D+)\\d?", "$1")
                : value);
    return name == null || UNSET.contains(name) ? null : name;
  }

  private static @Nullable String onScale(String key, Object value, Parts parts) {
    int number = Integer.parseInt(value.toString());
    for (Scale scale : SCALES) {
      if (scale.key().equals(key)
          && number < scale.levels().length()
          && (scale.marks().isEmpty() || parts.hasAny(scale.marks()))) {
        return ofLetter(scale.levels().substring(number));
      }
    }
    return null;
  }

  private static @Nullable String ofLetter(String text) {
    return NAMES.stream().filter(name -> text.indexOf(name.charAt(0)) == 0).findAny().orElse(null);
  }
}
