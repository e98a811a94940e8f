package dev.throughline.logging.internal.masking;

import java.util.regex.Pattern;

/** Tells a sentence with a colon, such as "invalid token: expired", from a key and its value. */
final class Prose {
  private static final Pattern COMPLAINT =
      Pattern.compile(
          "(?:(?i:expired|invalid|missing|not|no|none|must|is|was|cannot|could|failed|required"
              + "|denied|refused|revoked|unknown|unexpected|malformed|empty|too|the|bad|wrong|ok"
              + "|incorrect|permission|connection|timeout|timed|unable|error|unauthorized|forbidden)"
              + "|[\\w.]{1,100}(?:Exception|Error))(?=[.,;:)]?(?:\\s|$))");
  private static final Pattern WORDS =
      Pattern.compile("(?:[A-Za-z][a-z]*+ [a-z]++|[1-5][0-9]{2} [A-Z][a-z]++)(?![\\w=])");
  private static final Pattern NUMBER = Pattern.compile("[0-9]{1,5}(?!\\w)");

  private Prose() {}

  static boolean complains(Text text, int value) {
    return text.has(value, COMPLAINT);
  }

  static boolean follows(Text text, Key key, Secrecy secrecy, int colon, int value) {
    boolean path = key.name().contains("/") || text.at(key.start() - 1) == '/';
    if (complains(text, value) || (path && text.isBlank(colon + 1))) {
      return true;
    }
    if (secrecy != Secrecy.CERTAIN) {
      boolean logger = secrecy == Secrecy.LIKELY && text.isBlank(colon - 1);
      boolean port = value == colon + 1 && text.has(value, NUMBER);
      return (!key.isQuoted() && (logger || port)) || text.has(value, WORDS);
    }
    boolean inSentence =
        text.isBlank(key.start() - 1) && Character.isLetter(text.at(key.start() - 2));
    return inSentence && !key.namesAPassword() && !key.says("auth") && text.has(value, WORDS);
  }
}
