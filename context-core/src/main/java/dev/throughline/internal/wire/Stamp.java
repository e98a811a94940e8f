package dev.throughline.internal.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * A message's headers before and after we wrote, leaving one header for each name that we wrote.
 * Left there for the next writing, ours would pass for the caller's own.
 *
 * @param <H> one header, which equals another that has the same name and value
 */
public record Stamp<H>(Function<H, String> nameOf, List<H> before, List<H> after) {
  /**
   * Returns these headers without ours. What the application has set since then stays, and if it
   * has set nothing under a name, the headers that ours covered come back in its place.
   */
  public List<H> takeBack(List<H> now) {
    if (now.equals(after)) {
      return before;
    }
    List<H> left = new ArrayList<>(now);
    for (H header : after) {
      List<H> covered = namesakes(header, before);
      int place = left.indexOf(header);
      if (place >= 0 && !covered.equals(namesakes(header, after))) {
        left.remove(place);
        left.addAll(place, namesakes(header, left).isEmpty() ? covered : List.of());
      }
    }
    return left;
  }

  private List<H> namesakes(H header, List<H> headers) {
    String name = nameOf.apply(header);
    return headers.stream().filter(each -> name.equalsIgnoreCase(nameOf.apply(each))).toList();
  }
}
