package dev.throughline.internal.wire;

import java.util.Locale;
import java.util.regex.Pattern;

/**
 * A carrier that can list a message's headers, so that an id under another name is noticed. It is
 * asked only about a message without an id, and seldom.
 *
 * @param <C> the carrier's type of message
 */
public interface HeaderNames<C> {
  /** What requests' ids are called. Only a name that a setting could hold matches. */
  Pattern OF_AN_ID =
      Pattern.compile(
          "(?=[a-z0-9_.-]{1,64}$).*(req|request|corr|correlation|trace|tracking|transaction|txn"
              + "|flow|conversation)[_.-]?(id|uuid|guid|identifier)");

  Iterable<String> namesIn(C message);

  static boolean looksLikeAnIds(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return OF_AN_ID.matcher(lower).matches()
        || IdSource.named(lower).format() != IdSource.Format.PLAIN;
  }
}
