package dev.throughline.errors;

import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Seven digits, {@code X YY ZZ AA}: class (2 success, 4 client, 5 server), service (00 is common),
 * {@link Category}, and number. Trailing zeros name a broader group. Immutable.
 */
public final class ErrorCode {
  private static final int CLASS = 1_000_000;
  private static final int SERVICE = 10_000;
  private static final int CATEGORY = 100;

  private final int value;

  private ErrorCode(int value) {
    this.value = value;
  }

  /**
   * Returns the code with these seven digits.
   *
   * @throws IllegalArgumentException naming the part that is wrong
   */
  public static ErrorCode of(int value) {
    String problem = problemWith(value);
    if (problem != null) {
      throw new IllegalArgumentException(value + " is no error code: " + problem);
    }
    return new ErrorCode(value);
  }

  /** As {@link #of}, from text, which may have blanks between its parts. */
  public static ErrorCode parse(String text) {
    int value = digitsOf(text);
    if (value < 0) {
      throw new IllegalArgumentException("An error code is seven digits");
    }
    return of(value);
  }

  /** Whether {@link #parse} accepts this. */
  public static boolean isValid(@Nullable String text) {
    return text != null && problemWith(digitsOf(text)) == null;
  }

  /** Returns the seven digits as a number. */
  public int value() {
    return value;
  }

  /** Whether the class is 2. */
  public boolean isSuccess() {
    return value / CLASS == 2;
  }

  /** Whether the class is 4. */
  public boolean isClientError() {
    return value / CLASS == 4;
  }

  /** Whether the class is 5. */
  public boolean isServerError() {
    return value / CLASS == 5;
  }

  /** Returns the service's number. */
  public int service() {
    return value / SERVICE % 100;
  }

  /** Returns the service's name among yours; {@code common} for 00; or null. */
  public @Nullable String serviceName(Map<Integer, String> names) {
    return service() == 0 ? "common" : names.get(service());
  }

  /** Returns the category, or null for a group that is broader than one. */
  public @Nullable Category category() {
    return Category.withNumber(value / CATEGORY % 100);
  }

  /** Returns the number within the category. */
  public int number() {
    return value % CATEGORY;
  }

  /** Whether this is {@code group}, or in it: 4120403 is in 4120400, 4120000 and 4000000. */
  public boolean isIn(ErrorCode group) {
    int unit =
        IntStream.of(CLASS, SERVICE, CATEGORY, 1)
            .filter(size -> group.value % size == 0)
            .findFirst()
            .orElseThrow();
    return value / unit == group.value / unit;
  }

  /** Returns 200 for success, 500 for a server error, and 400 to 422 by category for a client's. */
  public int httpStatus() {
    if (!isClientError()) {
      return isSuccess() ? 200 : 500;
    }
    return switch (Objects.requireNonNullElse(category(), Category.UNKNOWN)) {
      case AUTHENTICATION -> 401;
      case AUTHORIZATION -> 403;
      case NOT_FOUND -> 404;
      case CONFLICT -> 409;
      case BUSINESS_RULE -> 422;
      default -> 400;
    };
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ErrorCode code && code.value == value;
  }

  @Override
  public int hashCode() {
    return value;
  }

  @Override
  public String toString() {
    return Integer.toString(value);
  }

  private static int digitsOf(String text) {
    String digits = text.strip().replace(" ", "");
    return digits.length() == 7 && digits.chars().allMatch(c -> c >= '0' && c <= '9')
        ? Integer.parseInt(digits)
        : -1;
  }

  private static @Nullable String problemWith(int value) {
    if (!Set.of(2, 4, 5).contains(value / CLASS)) {
      return "it must have seven digits and start with 2, 4 or 5";
    }
    return value % SERVICE != 0 && Category.withNumber(value / CATEGORY % 100) == null
        ? "its category must be 01 to 12, 50 or 99"
        : null;
  }
}
