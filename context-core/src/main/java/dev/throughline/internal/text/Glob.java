package dev.throughline.internal.text;

import java.util.List;

/** A pattern in which {@code *} is any text and all else is itself. */
public record Glob(List<String> parts) {
  public static Glob of(String pattern) {
    return new Glob(List.of(pattern.split("\\*", -1)));
  }

  public boolean matches(String text) {
    String first = parts.get(0);
    String last = parts.get(parts.size() - 1);
    if (parts.size() == 1 || !text.startsWith(first)) {
      return text.equals(first) && parts.size() == 1;
    }
    int from = first.length();
    for (String part : parts.subList(1, parts.size() - 1)) {
      int found = text.indexOf(part, from);
      if (found < 0) {
        return false;
      }
      from = found + part.length();
    }
    return text.length() - last.length() >= from && text.endsWith(last);
  }
}
