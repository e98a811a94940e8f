package dev.throughline.viewer.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Comparator;
import java.util.regex.Pattern;

/** Rules out, without decoding it, a line that cannot hold an id. */
public final class Sieve {
  /** Lets every line through. */
  public static final Sieve NONE = new Sieve("");

  /** The longest run of the id that no JSON writer escapes, except as {@code \\u00XX}. */
  private final String run;

  public Sieve(String id) {
    run =
        Pattern.compile("[^A-Za-z0-9_-]")
            .splitAsStream(id)
            .max(Comparator.comparing(String::length))
            .orElse("");
  }

  boolean passes(String line) {
    return line.contains(run) || line.contains("\\u00");
  }

  boolean passes(byte[] bytes, int start, int end) {
    // A copy and String's vectorized search take less time than a loop over the bytes.
    return run.isEmpty() || passes(new String(bytes, start, end - start, ISO_8859_1));
  }
}
