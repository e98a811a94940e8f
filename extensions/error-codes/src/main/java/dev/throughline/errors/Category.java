package dev.throughline.errors;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What kind of thing went wrong: the {@code ZZ} of a code. */
public enum Category {
  /** 01. */
  VALIDATION(1),
  /** 02. */
  AUTHENTICATION(2),
  /** 03. */
  AUTHORIZATION(3),
  /** 04. */
  NOT_FOUND(4),
  /** 05. */
  CONFLICT(5),
  /** 06. */
  BUSINESS_RULE(6),
  /** 07. */
  DATABASE(7),
  /** 08. */
  EXTERNAL_SERVICE(8),
  /** 09. */
  NETWORK(9),
  /** 10. */
  CONFIGURATION(10),
  /** 11. */
  MESSAGE_QUEUE(11),
  /** 12. */
  TRANSACTION(12),
  /** 50. */
  INTERNAL(50),
  /** 99. */
  UNKNOWN(99);

  private final int number;

  Category(int number) {
    this.number = number;
  }

  /** Returns the category's two digits, as a number. */
  public int number() {
    return number;
  }

  static @Nullable Category withNumber(int number) {
    return Stream.of(values())
        .filter(category -> category.number == number)
        .findFirst()
        .orElse(null);
  }
}
