package dev.throughline.viewer.internal.formats.records;

import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The keys under which formats have each part of an event, the most trusted first. A dot is a step
 * into an object, or a part of the key. Keys are compared by {@link Spelling}.
 */
public enum Role {
  TIME(
      """
      timestamp @timestamp time ts instant timeMillis asctime t @t T timeUnixNano
      observedTimeUnixNano _SOURCE_REALTIME_TIMESTAMP __REALTIME_TIMESTAMP datetime eventTime
      logTime TimeGenerated timeLocal time_iso8601 StartUTC startTime startTimeUnixNano date dt
      created createdAt timeEpoch tsNs receiveTimestamp"""),
  LEVEL(
      """
      levelname level log.level severity severityText lvl @l L level.name severityLevel
      severityNumber levelno detectedLevel"""),
  MESSAGE(
      """
      formattedMessage renderedMessage message msg shortMessage @m @mt M messageTemplate
      textPayload _raw event body log line content resultDescription logMessage logEntry text"""),
  SERVICE(
      """
      service service.name app application appName SYSLOG_IDENTIFIER AppRoleName cloud_RoleName
      containerName kubernetes.container_name _SYSTEMD_UNIT"""),
  LOGGER("logger loggerName log.logger SourceContext"),
  THREAD("thread threadName process.thread.name"),
  STACK(
      """
      stackTrace stack exception exc_info @x err.stack error.stack error.stack_trace
      exception.stacktrace _error_stack_trace fullMessage""");

  /** Objects in which an event's parts are looked for, if it does not have them at its top. */
  private static final Set<String> HOLDERS =
      Spelling.allOf(
          """
          _source jsonPayload attributes result event fields record content data properties body
          message log_processed labels stream resource common metadata""");

  @SuppressWarnings("ImmutableEnumChecker") // Never changed.
  private final Map<String, String> spellings = new LinkedHashMap<>();

  Role(String names) {
    for (String name : names.split("\\s+", -1)) {
      spellings.put(name, Spelling.of(name));
    }
  }

  /** Each name, and its {@link Spelling}. */
  public Map<String, String> names() {
    return Collections.unmodifiableMap(spellings);
  }

  public static boolean isHolder(String key) {
    return HOLDERS.contains(Spelling.of(key));
  }

  /** How many of a time, a level and a message these keys give. Two make an event. */
  public static int countIn(Collection<?> keys) {
    Set<String> spelled = new HashSet<>();
    keys.forEach(key -> spelled.add(Spelling.of(key.toString())));
    return (int)
        Stream.of(TIME, LEVEL, MESSAGE)
            .filter(role -> !Collections.disjoint(spelled, role.spellings.values()))
            .count();
  }
}
