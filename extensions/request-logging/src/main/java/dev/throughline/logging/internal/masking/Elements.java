package dev.throughline.logging.internal.masking;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the content of an XML element that is secret by its name, an attribute or a neighbour. */
final class Elements {
  private static final Pattern NAME = Pattern.compile("<[\\w:.-]++(?=[\\s>])");
  private static final Pattern NAMING_ATTRIBUTE =
      Pattern.compile("\\s(?:\\w++:)?(?i:name|key|id)=\\\\*+[\"']([\\w./:-]++)");
  private static final Pattern NAMING_ELEMENT =
      Pattern.compile("(?i)>\\s*+([\\w./:-]++)\\s*+</[\\w:-]*(?:name|key)>\\s*+$");
  private static final Pattern HOLDS_A_VALUE =
      Pattern.compile("(?i)<[\\w:-]*(?:value|string)[\\s>]");

  private Elements() {}

  /** Looks at what follows the {@code >} of a tag. */
  static @Nullable Secret after(Text text, SecretNames names, int tagEnd) {
    int tag = secretTag(text, names, tagEnd);
    if (tag < 0) {
      return null;
    }
    String closing = "</" + text.part(tag + 1, text.match(tag, NAME));
    int start = text.skip(tagEnd + 1, " \t\r\n");
    int endOfData = -1;
    int i = start;
    // Stopping at the next secret tag keeps the time linear.
    while (i < text.length() && !text.isTrace(i)) {
      if (text.startsWith(i, "<![CDATA[")) {
        i = text.findBeforeTrace(i, "]]>");
        i += text.startsWith(i, "]]>") ? 3 : 0;
        endOfData = i;
      } else if (text.startsWith(i, closing) && text.isAny(i + closing.length(), "> ")) {
        return i > start ? new Secret(start, text.skipBack(i, " \t\r\n")) : null;
      } else if (text.at(i) == '>' && secretTag(text, names, i) >= 0) {
        break;
      } else {
        i++;
      }
    }
    if (endOfData >= 0) {
      return new Secret(start, endOfData);
    }
    // Text that was cut short touches its tag, which "List<Token> all" and "<password> is" do not.
    boolean cut =
        Character.isLetterOrDigit(text.at(tagEnd + 1)) && !Character.isLetter(text.at(tag - 1));
    return cut ? new Secret(start, text.find(start, "<\"")) : null;
  }

  /** Returns the start of the tag that ends here if it opens a secret element, or else -1. */
  private static int secretTag(Text text, SecretNames names, int tagEnd) {
    int tag = tagEnd - 1;
    while (tag >= 0 && !text.isAny(tag, "<>")) {
      tag--;
    }
    int nameEnd = tag < 0 || text.at(tagEnd - 1) == '/' ? -1 : text.match(tag, NAME);
    if (nameEnd < 0) {
      return -1;
    }
    if (names.isCertain(text.part(tag + 1, nameEnd))) {
      return tag;
    }
    var attribute = NAMING_ATTRIBUTE.matcher(text.part(nameEnd, tagEnd));
    while (attribute.find()) {
      if (names.isCertain(attribute.group(1))) {
        return tag;
      }
    }
    if (!text.has(tag, HOLDS_A_VALUE)) {
      return -1;
    }
    var neighbour = NAMING_ELEMENT.matcher(text.part(Math.max(0, tag - Text.SIGHT), tag));
    return neighbour.find() && names.isCertain(neighbour.group(1)) ? tag : -1;
  }
}
