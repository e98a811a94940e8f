package dev.throughline.errors;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.throughline.internal.text.LogText;
import dev.throughline.internal.versions.Requirement;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * A failure with a code, and details for whoever must act on it. A server error's text is never
 * sent.
 */
public final class CodedException extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int MAX_DETAILS = 32;
  private static final int MAX_CAUSES = 16;

  private final int code;
  private final LinkedHashMap<String, String> details = new LinkedHashMap<>();
  private final AtomicBoolean logged = new AtomicBoolean();

  /** Makes a failure without a cause; one can be added with {@link #causedBy}. */
  public CodedException(ErrorCode code, String message) {
    super(message);
    if (code.isSuccess()) {
      throw new IllegalArgumentException("A failure cannot have the success code " + code);
    }
    this.code = code.value();
  }

  /** Returns the coded failure among this one's first 16 causes, or else wraps it as 5009901. */
  public static CodedException from(Throwable failure) {
    return from(failure, CommonCodes.UNKNOWN);
  }

  /** As {@link #from(Throwable)}, with another code for a failure that has none. */
  public static CodedException from(Throwable failure, ErrorCode otherwise) {
    CodedException coded = among(failure);
    return coded != null
        ? coded
        : new CodedException(
                otherwise, Objects.toString(failure.getMessage(), failure.getClass().getName()))
            .causedBy(failure);
  }

  static @Nullable CodedException among(@Nullable Throwable failure) {
    Throwable cause = failure;
    for (int depth = 0; cause != null && depth <= MAX_CAUSES; depth++, cause = cause.getCause()) {
      if (cause instanceof CodedException coded) {
        return coded;
      }
    }
    return null;
  }

  /** Returns a failure with the code 4000101. */
  public static CodedException validation(String message) {
    return new CodedException(CommonCodes.VALIDATION, message);
  }

  /** Returns a failure with the code 4000201. */
  public static CodedException authentication(String message) {
    return new CodedException(CommonCodes.AUTHENTICATION, message);
  }

  /** Returns a failure with the code 4000301. */
  public static CodedException authorization(String message) {
    return new CodedException(CommonCodes.AUTHORIZATION, message);
  }

  /** Returns a failure with the code 4000401. */
  public static CodedException notFound(String message) {
    return new CodedException(CommonCodes.NOT_FOUND, message);
  }

  /** Returns a failure with the code 4000501. */
  public static CodedException conflict(String message) {
    return new CodedException(CommonCodes.CONFLICT, message);
  }

  /** Returns a failure with the code 4000601. */
  public static CodedException businessRule(String message) {
    return new CodedException(CommonCodes.BUSINESS_RULE, message);
  }

  /** Returns a failure with the code 5000701. */
  public static CodedException database(String message) {
    return new CodedException(CommonCodes.DATABASE, message);
  }

  /** Returns a failure with the code 5000801. */
  public static CodedException externalService(String message) {
    return new CodedException(CommonCodes.EXTERNAL_SERVICE, message);
  }

  /** Returns a failure with the code 5000901. */
  public static CodedException network(String message) {
    return new CodedException(CommonCodes.NETWORK, message);
  }

  /** Returns a failure with the code 5001001. */
  public static CodedException configuration(String message) {
    return new CodedException(CommonCodes.CONFIGURATION, message);
  }

  /** Returns a failure with the code 5001101. */
  public static CodedException messageQueue(String message) {
    return new CodedException(CommonCodes.MESSAGE_QUEUE, message);
  }

  /** Returns a failure with the code 5001201. */
  public static CodedException transaction(String message) {
    return new CodedException(CommonCodes.TRANSACTION, message);
  }

  /** Returns a failure with the code 5005001. */
  public static CodedException internal(String message) {
    return new CodedException(CommonCodes.INTERNAL, message);
  }

  /** Returns a failure with the code 5009901. */
  public static CodedException unknown(String message) {
    return new CodedException(CommonCodes.UNKNOWN, message);
  }

  /** Sets the cause, once, and returns this. */
  @CanIgnoreReturnValue
  public CodedException causedBy(Throwable cause) {
    initCause(cause);
    return this;
  }

  /** Adds a detail, as text, and returns this. After 32, one more says that some were dropped. */
  @CanIgnoreReturnValue
  public synchronized CodedException with(String name, @Nullable Object value) {
    if (details.size() < MAX_DETAILS || details.containsKey(name)) {
      details.put(name, String.valueOf(value));
    } else {
      details.put("...", "further details were dropped");
    }
    return this;
  }

  /** Returns the code. */
  public ErrorCode code() {
    return ErrorCode.of(code);
  }

  /** Returns the details, in the order in which they were added. */
  public synchronized Map<String, String> details() {
    return Collections.unmodifiableMap(new LinkedHashMap<>(details));
  }

  /**
   * Logs this failure, unless that has been done: a client error at WARN, and a server error at
   * ERROR with its stack trace. The code is in the message, and is the key-value {@code errorCode}.
   * SLF4J 1.7 has no key-values, so there the details follow the message.
   */
  public void logOnce(Logger log) {
    if (!logged.compareAndSet(false, true)) {
      return;
    }
    Map<String, String> known = details();
    String text = oneLine(getMessage());
    if (Requirement.FLUENT_LOGGING.isMet()) {
      var line = code().isServerError() ? log.atError().setCause(this) : log.atWarn();
      (known.isEmpty() ? line : line.addKeyValue("details", known))
          .addKeyValue("errorCode", code)
          .log("{} {}", code, text);
      return;
    }
    String line = code + " " + text + (known.isEmpty() ? "" : " details=" + oneLine(known));
    if (code().isServerError()) {
      log.error(line, this);
    } else {
      log.warn(line);
    }
  }

  /** A message or a detail may quote a peer, and not every log format escapes it. */
  private static String oneLine(@Nullable Object text) {
    return LogText.blankControls(String.valueOf(text));
  }
}
