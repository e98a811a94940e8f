package dev.throughline.brokers;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Where the brokers come from, as the system property {@code brokers} says. */
enum Mode {
  AUTOMATIC,
  NATIVE,
  CONTAINERS,
  EXTERNAL;

  static Mode current() {
    return parse(System.getProperty("brokers"));
  }

  static Mode parse(@Nullable String value) {
    return switch (value == null ? "" : value.strip().toLowerCase(Locale.ROOT)) {
      case "" -> AUTOMATIC;
      case "native" -> NATIVE;
      case "containers" -> CONTAINERS;
      case "external" -> EXTERNAL;
      default ->
          throw new IllegalArgumentException(
              "-Dbrokers="
                  + value
                  + " is not known: use native, containers or external, or leave it out.");
    };
  }
}
