package dev.throughline;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.throughline.internal.ids.RandomIds;
import dev.throughline.internal.ids.SequenceIds;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes the id of a request that came without one.
 *
 * <p>A generator is called by many threads at once and must not block. If it throws or returns an
 * invalid id, the request gets a {@link #uuid4} and a rate-limited warning is logged. Ids are not
 * secrets: do not use one as a token.
 */
@FunctionalInterface
public interface IdGenerator {
  /** Returns a new id. */
  String newId();

  /**
   * Returns a new id for an inbound call or message. By default it ignores the headers.
   *
   * @param headers gives a header's text by name, in any letter case, or null; the text is what the
   *     peer sent, unchecked. Where nothing came in, every header is null.
   */
  default String newId(Function<String, @Nullable String> headers) {
    return newId();
  }

  /**
   * Returns a generator whose ids are this one's with {@code prefix} in front.
   *
   * @throws IllegalArgumentException if the prefix is not up to 64 characters that an id may hold
   */
  default IdGenerator withPrefix(String prefix) {
    return new PrefixedIds(prefix, this);
  }

  /** Returns the default generator, of random UUIDs. */
  static IdGenerator uuid4() {
    return RandomIds::uuid4;
  }

  /** Returns a generator of UUIDs that sort by the millisecond in which they were made. */
  static IdGenerator uuid7() {
    return RandomIds::uuid7;
  }

  /** Returns a generator of time-based UUIDs, with a random node in place of a MAC address. */
  static IdGenerator uuid1() {
    return RandomIds::uuid1;
  }

  /** Returns {@code short}: 8 random hex digits. Expect a repeat among about 77,000 of them. */
  static IdGenerator shortHex() {
    return RandomIds::shortHex;
  }

  /** Returns a new counter for tests: a, b, ... z, aa, ab, the same in every run. */
  static IdGenerator counter() {
    AtomicLong last = new AtomicLong();
    return () -> {
      StringBuilder letters = new StringBuilder();
      for (long n = last.incrementAndGet(); n > 0; n = (n - 1) / 26) {
        letters.append((char) ('a' + (n - 1) % 26));
      }
      return letters.reverse().toString();
    };
  }

  /** Returns a new generator of {@code pid@host/<24 hex digits>-<16-digit counter>}. */
  static IdGenerator sequence() {
    return sequenceBuilder().build();
  }

  /** Returns a builder for a {@link #sequence} of another shape. */
  static SequenceBuilder sequenceBuilder() {
    return new SequenceBuilder();
  }

  /** Shapes a {@link IdGenerator#sequence}. Not thread-safe. */
  final class SequenceBuilder {
    private @Nullable String prefix;
    private String prefixSeparator = "/";
    private String counterSeparator = "-";
    private int randomBytes = 12;
    private long maximum = SequenceIds.LARGEST_COUNT;

    private SequenceBuilder() {}

    /** Sets the text in place of {@code pid@host}. If it is empty, its separator is left out. */
    @CanIgnoreReturnValue
    public SequenceBuilder prefix(String prefix) {
      this.prefix = requireNonNull(prefix, "prefix");
      return this;
    }

    /** Sets the text between the prefix and the random part; {@code /} by default. */
    @CanIgnoreReturnValue
    public SequenceBuilder prefixSeparator(String separator) {
      prefixSeparator = requireNonNull(separator, "separator");
      return this;
    }

    /** Sets the text between the random part and the counter; {@code -} by default. */
    @CanIgnoreReturnValue
    public SequenceBuilder counterSeparator(String separator) {
      counterSeparator = requireNonNull(separator, "separator");
      return this;
    }

    /** Sets the size of the random part: 1 to 32 bytes, 12 by default. */
    @CanIgnoreReturnValue
    public SequenceBuilder randomBytes(int count) {
      randomBytes = count;
      return this;
    }

    /** Sets the count after which a new random part is drawn: 1 to 16 nines, the default. */
    @CanIgnoreReturnValue
    public SequenceBuilder maximum(long maximum) {
      this.maximum = maximum;
      return this;
    }

    /**
     * Returns the generator.
     *
     * @throws IllegalArgumentException if a number is out of range, or the ids would be invalid
     */
    public IdGenerator build() {
      String start = prefix != null ? prefix : SequenceIds.processName();
      return new SequenceIds(
              start.isEmpty() ? "" : start + prefixSeparator,
              randomBytes,
              counterSeparator,
              maximum)
          ::newId;
    }
  }
}
