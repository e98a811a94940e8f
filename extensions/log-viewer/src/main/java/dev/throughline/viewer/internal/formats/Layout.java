package dev.throughline.viewer.internal.formats;

import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A row of {@link Layouts}: a pattern, and the names of the parts that it has. */
record Layout(Pattern pattern, Set<String> parts) {
  private static final Pattern PART = Pattern.compile("\\(\\?<(\\w+)>");

  static Layout of(String regex) {
    return new Layout(
        Pattern.compile(regex),
        PART.matcher(regex).results().map(part -> part.group(1)).collect(Collectors.toSet()));
  }

  /** The match that begins at this index, or null. */
  @Nullable Match at(String text, int index) {
    Matcher matcher = pattern.matcher(text).region(index, text.length());
    return matcher.lookingAt() ? new Match(this, matcher) : null;
  }

  record Match(Layout layout, Matcher matcher) {
    /** Null also for a part that the layout does not have. */
    @Nullable String part(String name) {
      return layout.parts().contains(name) ? matcher.group(name) : null;
    }

    int number(String name) {
      return Integer.parseInt(matcher.group(name));
    }

    int end() {
      return matcher.end();
    }
  }
}
