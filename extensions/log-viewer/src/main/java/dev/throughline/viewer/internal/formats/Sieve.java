package dev.throughline.viewer.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Collection;
import java.util.Comparator;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Rules out, without decoding it, a line that cannot hold an id. */
public final class Sieve {
  /** Lets every line through. */
  public static final Sieve NONE = new Sieve("");

  /** The longest run of the id that no JSON writer escapes, except as {@code \\u00XX}. */
  private final String run;

  private final String id;

  public Sieve(String id) {
    this.id = id;
    run =
        Pattern.compile("[^A-Za-z0-9_-]")
            .splitAsStream(id)
            .max(Comparator.comparing(String::length))
            .orElse("");
  }

  /** Empty if no one id is wanted. */
  String id() {
    return id;
  }

  /** Whether any value in a record passes. */
  boolean passesValue(@Nullable Object value) {
    if (value instanceof Map<?, ?> object) {
      return passesValue(object.values());
    }
    if (value instanceof Collection<?> items) {
      return items.stream().anyMatch(this::passesValue);
    }
    return value != null && passes(value.toString());
  }

  boolean passes(String line) {
    return line.contains(run) || line.contains("\\u00");
  }

  boolean passes(byte[] bytes, int start, int end) {
    // A copy and String's vectorized search take less time than a loop over the bytes.
    return run.isEmpty() || passes(new String(bytes, start, end - start, ISO_8859_1));
  }
}
