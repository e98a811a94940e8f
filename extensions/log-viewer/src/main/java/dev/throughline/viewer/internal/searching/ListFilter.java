package dev.throughline.viewer.internal.searching;

import dev.throughline.store.RequestQuery;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Which requests to list. All of its conditions must hold. */
public record ListFilter(
    boolean failed,
    @Nullable Duration slowerThan,
    List<Map.Entry<String, String>> fields,
    int limit) {
  private static final int MAX_FIELDS = 32;
  private static final Pattern DURATION =
      Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?) ?(ms|s|m|min|h)?");

  /** Takes the conditions as people type them, and throws IllegalArgumentException for bad ones. */
  public static ListFilter of(
      boolean failed, @Nullable String slowerThan, List<String> fields, int limit) {
    if (limit < 1 || limit > RequestQuery.MAX_LIMIT) {
      throw new IllegalArgumentException("The limit must be from 1 to " + RequestQuery.MAX_LIMIT);
    }
    if (fields.size() > MAX_FIELDS) {
      throw new IllegalArgumentException("Give " + MAX_FIELDS + " fields at most");
    }
    return new ListFilter(
        failed,
        slowerThan == null ? null : durationOf(slowerThan),
        fields.stream().map(ListFilter::fieldOf).toList(),
        limit);
  }

  RequestQuery toQuery() {
    RequestQuery query = RequestQuery.recent().limit(limit);
    query = failed ? query.failed() : query;
    query = slowerThan == null ? query : query.slowerThan(slowerThan);
    for (Map.Entry<String, String> field : fields) {
      query = query.withField(field.getKey(), field.getValue());
    }
    return query;
  }

  private static Duration durationOf(String text) {
    Matcher parts = DURATION.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      throw new IllegalArgumentException("\"" + text + "\" is not a time such as 500ms, 2s or 1m");
    }
    double unit =
        switch (Objects.toString(parts.group(2), "ms")) {
          case "ms" -> 1e6;
          case "s" -> 1e9;
          case "h" -> 3600e9;
          default -> 60e9;
        };
    return Duration.ofNanos(Math.round(Double.parseDouble(parts.group(1)) * unit));
  }

  private static Map.Entry<String, String> fieldOf(String text) {
    int equals = text.indexOf('=');
    if (equals < 1) {
      throw new IllegalArgumentException("\"" + text + "\" is not a field such as userId=u1");
    }
    return Map.entry(text.substring(0, equals), text.substring(equals + 1));
  }
}
