package dev.throughline.internal.warnings;

import dev.throughline.internal.text.LogText;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The warnings of the logger {@code dev.throughline}. Each kind is logged at most once a minute.
 */
public final class Warnings {
  private static final Logger log = LoggerFactory.getLogger("dev.throughline");
  private static final RateLimit LIMIT = new RateLimit(System::nanoTime);
  private static final int MAX_HINTED_NAMES = 64;
  private static final Set<String> HINTED_NAMES = ConcurrentHashMap.newKeySet();

  private Warnings() {}

  public static long rejectedHeaders() {
    return Counts.REJECTED_HEADERS.sum();
  }

  /** The value itself is never passed here, so that it cannot reach a log. */
  public static void rejected(String header, String cause) {
    Counts.REJECTED_HEADERS.increment();
    warn("Ignored a value of the header " + header + ": " + cause, null);
  }

  public static void dropped(String what, String name, String cause) {
    if (what.equals("field")) {
      Counts.DROPPED_FIELDS.increment();
    }
    long count = LIMIT.admit(what + cause);
    if (count > 0) {
      write("Dropped the " + what + " " + LogText.quote(name) + ": " + cause, count, null);
    }
  }

  public static void closedOnAnotherThread() {
    Counts.SCOPES_CLOSED_ELSEWHERE.increment();
    String message =
        "A scope was closed on a thread that did not open it. That thread logs its id until it next calls Throughline; hand work over with Trace.wrap instead";
    long count = LIMIT.admit(message);
    if (count > 0) {
      write(message, count, new Throwable("It was closed here"));
    }
  }

  public static void leaked(Throwable origin) {
    // Strict mode is for tests, where each leak matters, so this one has no limit.
    log.warn("A scope was never closed; the scope around it has closed it", origin);
  }

  public static void unknownSetting(String key, String nearest) {
    String message = "Unknown setting " + LogText.quote(key) + "; the nearest is " + nearest;
    if (LIMIT.admit(message) > 0) {
      log.warn(message);
    }
  }

  /** Said once for each configured name, however many clients are given it. */
  public static void capitalsAreLost(String header) {
    if (HINTED_NAMES.size() < MAX_HINTED_NAMES && HINTED_NAMES.add(header)) {
      log.warn(
          "The header {} is added in lower case. If Kafka or RabbitMQ consumers look it up by its"
              + " exact name, set throughline.header-case=as-given; if not, set it to lower",
          LogText.quote(header));
    }
  }

  /** Said once for each package. */
  public static void ownByPlace(String className, String packages) {
    log.warn(
        "Packaging may cost ids: {} has ids only because of the folder or jar that it lies in, so"
            + " it may lose them when the application is packaged otherwise. Add this line, with"
            + " any other packages of yours: throughline.only-packages={}",
        className,
        packages);
  }

  /** Each part of a register says this once. */
  public static void missingName(String library, String name, String loss, Throwable cause) {
    log.warn(
        "Throughline cannot use {} in this version of {} ({}), so {}. Use a version that"
            + " docs/guarantees.md lists. This is logged once.",
        name,
        library,
        cause.getClass().getSimpleName(),
        loss);
  }

  /** The message names the kind, so it must hold nothing that differs from request to request. */
  public static void warn(String message, @Nullable Throwable cause) {
    long count = LIMIT.admit(message);
    if (count > 0) {
      write(message, count, cause);
    }
  }

  /** For tests: lets the next warning of every kind through. */
  public static void reset() {
    LIMIT.reset();
    HINTED_NAMES.clear();
  }

  private static void write(String message, long count, @Nullable Throwable cause) {
    String times = count == 1 ? "" : " (" + count + " times since the last such warning)";
    log.warn("{}{}. This is logged at most once a minute.", message, times, cause);
  }
}
