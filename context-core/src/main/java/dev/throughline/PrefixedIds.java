package dev.throughline;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Another generator's ids, with a fixed text in front. */
record PrefixedIds(String prefix, IdGenerator generator) implements IdGenerator {
  static final int MAX_PREFIX_LENGTH = 64;
  static final String RULE =
      "up to " + MAX_PREFIX_LENGTH + " ASCII letters, digits and " + Ids.PUNCTUATION;

  PrefixedIds {
    if (!isValidPrefix(prefix)) {
      throw new IllegalArgumentException(
          "Invalid id prefix " + LogText.quote(prefix) + ". A prefix is " + RULE);
    }
  }

  static boolean isValidPrefix(String prefix) {
    return prefix.length() <= MAX_PREFIX_LENGTH && Ids.indexOfForbidden(prefix) < 0;
  }

  @Override
  public String newId() {
    return prefix.concat(generator.newId());
  }

  @Override
  public String newId(Function<String, @Nullable String> headers) {
    return prefix.concat(generator.newId(headers));
  }
}
