package dev.throughline.examples.demo;

import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A line that a service printed. What it lacks is empty. */
record LogLine(
    Instant time, String service, String level, String id, String tenant, String message) {
  /** The pattern in logback.xml. */
  private static final Pattern FORMAT =
      Pattern.compile("(\\d{4}-\\S+Z) (\\w+) +\\[(\\S*)] \\[(\\S*)] (.*)");

  /** Keeps text in any other format, such as a stack trace, as the message. */
  static LogLine parse(String service, String text) {
    Matcher parts = FORMAT.matcher(text);
    return parts.matches()
        ? new LogLine(
            Instant.parse(parts.group(1)),
            service,
            parts.group(2),
            parts.group(3),
            parts.group(4),
            parts.group(5))
        : new LogLine(Instant.now(), service, "", "", "", text);
  }
}
