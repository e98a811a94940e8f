package dev.throughline.viewer.internal.formats;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Notes the keys under which the wanted id stands, for a file in which no line matches. */
final class NearMisses {
  private static final int MAX_KEYS = 3;
  private static final int MAX_KEY_LENGTH = 200;
  private static final Pattern PLAIN = Pattern.compile("[\\w.@/][\\w.@/-]*");

  private final String id;
  private final Set<String> holding = new LinkedHashSet<>();
  private final Set<String> mentioning = new LinkedHashSet<>();
  private boolean settled;

  /** With an empty id, it notes nothing. */
  NearMisses(String id) {
    this.id = id;
    settled = id.isEmpty();
  }

  void see(Event event) {
    settled = settled || event.belongsTo(id);
  }

  /** Words count only in a line that does not say whose it is. */
  void look(Map<?, ?> record, IdKeys keys) {
    if (!settled) {
      look("", record, keys.new Found().offerAll("", record).ids().isEmpty());
    }
  }

  private void look(String path, @Nullable Object value, boolean inWords) {
    if (value instanceof Map<?, ?> object) {
      object.forEach(
          (key, inner) -> look(path + (path.isEmpty() ? "" : ".") + key, inner, inWords));
    } else if (value instanceof List<?> items) {
      items.forEach(item -> look(path, item, inWords));
    } else if (value != null && path.length() <= MAX_KEY_LENGTH) {
      String text = value.toString();
      if (text.equals(id) && holding.size() < MAX_KEYS) {
        holding.add(path);
      } else if (inWords
          && mentioning.size() < MAX_KEYS
          && text.contains(" ")
          && !JsonLines.looksLikeJson(text)
          && Words.contains(text, id)) {
        mentioning.add(path);
      }
    }
  }

  List<String> describe() {
    return (settled ? Set.<String>of() : holding.isEmpty() ? mentioning : holding)
        .stream()
            .map(
                key ->
                    "no line matched, but the id stands under %s; to see those lines, add --key %s"
                        .formatted(key, forShell(key)))
            .toList();
  }

  private static String forShell(String key) {
    return PLAIN.matcher(key).matches() ? key : "'" + key.replace("'", "'\\''") + "'";
  }
}
