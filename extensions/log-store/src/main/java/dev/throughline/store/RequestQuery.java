package dev.throughline.store;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which requests to list, newest first. All of its conditions must hold. Immutable. */
public final class RequestQuery {
  /** The most requests that one query returns. */
  public static final int MAX_LIMIT = 10_000;

  private static final int MAX_FIELDS = 32;

  final boolean onlyFailed;
  final @Nullable Duration slowerThan;
  final List<Map.Entry<String, String>> fields;
  final int limit;

  private RequestQuery(
      boolean onlyFailed,
      @Nullable Duration slowerThan,
      List<Map.Entry<String, String>> fields,
      int limit) {
    this.onlyFailed = onlyFailed;
    this.slowerThan = slowerThan;
    this.fields = fields;
    this.limit = limit;
  }

  /** Returns a query for the newest 50 requests. */
  public static RequestQuery recent() {
    return new RequestQuery(false, null, List.of(), 50);
  }

  /** Keeps the requests in which a hop failed or a line was logged at ERROR. */
  public RequestQuery failed() {
    return new RequestQuery(true, slowerThan, fields, limit);
  }

  /** Keeps the requests that took longer than this. */
  public RequestQuery slowerThan(Duration duration) {
    return new RequestQuery(onlyFailed, requireNonNull(duration, "duration"), fields, limit);
  }

  /**
   * Keeps the requests that have this field on a line or hop. A query can name up to 32.
   *
   * @param value text, or a number or boolean as JSON writes it
   */
  public RequestQuery withField(String name, String value) {
    if (fields.size() == MAX_FIELDS) {
      throw new IllegalArgumentException("A query can name " + MAX_FIELDS + " fields at most");
    }
    return new RequestQuery(
        onlyFailed,
        slowerThan,
        Stream.concat(fields.stream(), Stream.of(Map.entry(name, value))).toList(),
        limit);
  }

  /** Sets how many requests are returned, from 1 to {@link #MAX_LIMIT}. */
  public RequestQuery limit(int requests) {
    if (requests < 1 || requests > MAX_LIMIT) {
      throw new IllegalArgumentException(
          "The limit must be from 1 to " + MAX_LIMIT + ", not " + requests);
    }
    return new RequestQuery(onlyFailed, slowerThan, fields, requests);
  }
}
