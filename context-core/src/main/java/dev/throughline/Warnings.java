package dev.throughline;

import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Every warning that the core logs. Each kind is logged at most once a minute. */
final class Warnings {
  private static final Logger log = LoggerFactory.getLogger("dev.throughline");
  private static final LongAdder REJECTED_HEADERS = new LongAdder();
  static final RateLimit LIMIT = new RateLimit(System::nanoTime);

  private Warnings() {}

  static long rejectedHeaders() {
    return REJECTED_HEADERS.sum();
  }

  /** The value itself is never passed here, so that it cannot reach a log. */
  static void rejected(String header, String cause) {
    REJECTED_HEADERS.increment();
    outsideAnyRequest("Ignored a value of the header " + header + ": " + cause, null);
  }

  static void dropped(String what, String name, String cause) {
    long count = LIMIT.admit(what + cause);
    if (count > 0) {
      write("Dropped the " + what + " " + LogText.quote(name) + ": " + cause, count, null);
    }
  }

  static void closedOnAnotherThread() {
    String message = "A scope was closed on a thread that did not open it, and stays open";
    long count = LIMIT.admit(message);
    if (count > 0) {
      write(message, count, new Throwable("It was closed here"));
    }
  }

  static void leaked(Throwable origin) {
    // Strict mode is for tests, where each leak matters, so this one has no limit.
    log.warn("A scope was never closed; the scope around it has closed it", origin);
  }

  static void generatedInvalidId(IdGenerator generator) {
    outsideAnyRequest(
        "The id generator " + generator.getClass().getName() + " returned an invalid id", null);
  }

  /** Reports a failure of the user's code, which must not cost the request. */
  static void contain(String role, Object culprit, Throwable failure) {
    if (failure instanceof OutOfMemoryError fatal) {
      throw fatal;
    }
    if (failure instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
    outsideAnyRequest("The " + role + " " + culprit.getClass().getName() + " threw", failure);
  }

  static void unknownSetting(String key, String nearest) {
    // No scope here: opening one needs the settings, which are being read.
    String message = "Unknown setting " + LogText.quote(key) + "; the nearest is " + nearest;
    if (LIMIT.admit(message) > 0) {
      log.warn(message);
    }
  }

  private static void outsideAnyRequest(String message, @Nullable Throwable cause) {
    long count = LIMIT.admit(message);
    if (count > 0) {
      // A message is read before its scope opens, when the thread may show another request's id.
      TraceContext.empty().run(() -> write(message, count, cause));
    }
  }

  private static void write(String message, long count, @Nullable Throwable cause) {
    String times = count == 1 ? "" : " (" + count + " times since the last such warning)";
    log.warn("{}{}. This is logged at most once a minute.", message, times, cause);
  }
}
