package dev.throughline.store;

import static java.util.Objects.requireNonNull;

import dev.throughline.TraceContext.Origin;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Which requests to list, newest first. All of its conditions must hold. Immutable. */
public final class RequestQuery {
  /** The most requests that one query returns. */
  public static final int MAX_LIMIT = 10_000;

  private static final int MAX_FIELDS = 32;
  private static final int MAX_TEXT = 1000;

  /** The conditions of which a query has one each. A later one takes the earlier one's place. */
  private enum Kind {
    FAILED,
    SLOWER_THAN,
    SINCE,
    UNTIL,
    ID_START,
    SERVICE,
    ORIGIN,
    TEXT
  }

  private final Map<Kind, Condition> single;
  private final List<Condition> fields;
  final int limit;

  private RequestQuery(Map<Kind, Condition> single, List<Condition> fields, int limit) {
    this.single = single;
    this.fields = fields;
    this.limit = limit;
  }

  /** Returns a query for the newest 50 requests. */
  public static RequestQuery recent() {
    return new RequestQuery(Map.of(), List.of(), 50);
  }

  /** Keeps the requests in which a hop failed or a line was logged at ERROR. */
  public RequestQuery failed() {
    return with(Kind.FAILED, Condition.FAILED);
  }

  /** Keeps the requests that took longer than this. */
  public RequestQuery slowerThan(Duration duration) {
    return with(Kind.SLOWER_THAN, Condition.slowerThan(requireNonNull(duration, "duration")));
  }

  /** Keeps the requests that ended at this time or later. */
  public RequestQuery since(Instant time) {
    return with(Kind.SINCE, Condition.since(time));
  }

  /** Keeps the requests that started at this time or earlier. */
  public RequestQuery until(Instant time) {
    return with(Kind.UNTIL, Condition.until(time));
  }

  /** Keeps the requests whose id starts with exactly this. */
  public RequestQuery withIdStart(String start) {
    return with(Kind.ID_START, Condition.idStart(start));
  }

  /** Keeps the requests that have a line or hop of this service, in either case. */
  public RequestQuery withService(String name) {
    return with(Kind.SERVICE, Condition.service(name));
  }

  /**
   * Keeps the requests that have a hop with any of these {@linkplain StoredHop#origin origins}.
   *
   * @since 0.3.0
   */
  public RequestQuery withOrigin(Set<Origin> origins) {
    return with(Kind.ORIGIN, Condition.origin(origins));
  }

  /**
   * Keeps the requests that have this text in a message, a stack trace or a hop's operation, or as
   * the whole value of a field.
   *
   * @param text up to 1,000 characters but NUL, each of which stands for itself in either case
   */
  public RequestQuery withText(String text) {
    if (text.length() > MAX_TEXT || text.indexOf(0) >= 0) {
      throw new IllegalArgumentException(
          "The text to find can have " + MAX_TEXT + " characters at most, and no NUL");
    }
    return with(Kind.TEXT, Condition.text(text));
  }

  /**
   * Keeps the requests that have this field on a line or hop, at any depth. A query can name up to
   * 32.
   *
   * @param value text, or a number or boolean as JSON writes it
   */
  public RequestQuery withField(String name, String value) {
    if (fields.size() == MAX_FIELDS) {
      throw new IllegalArgumentException("A query can name " + MAX_FIELDS + " fields at most");
    }
    return new RequestQuery(
        single,
        Stream.concat(fields.stream(), Stream.of(Condition.field(name, value))).toList(),
        limit);
  }

  /** Sets how many requests are returned, from 1 to {@link #MAX_LIMIT}. */
  public RequestQuery limit(int requests) {
    if (requests < 1 || requests > MAX_LIMIT) {
      throw new IllegalArgumentException(
          "The limit must be from 1 to " + MAX_LIMIT + ", not " + requests);
    }
    return new RequestQuery(single, fields, requests);
  }

  List<Condition> conditions() {
    return Stream.concat(single.values().stream(), fields.stream()).toList();
  }

  private RequestQuery with(Kind kind, Condition condition) {
    Map<Kind, Condition> more = new EnumMap<>(Kind.class);
    more.putAll(single);
    more.put(kind, condition);
    return new RequestQuery(more, fields, limit);
  }
}
