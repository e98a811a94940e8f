package dev.throughline.viewer.internal.formats;

import dev.throughline.viewer.internal.formats.records.Spelling;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The keys under which a line may have its id, the most trusted first. */
public final class IdKeys {
  /** Each stands for all its spellings. */
  public static final List<String> KNOWN =
      List.of(
          "requestId",
          "request_id",
          "reqId",
          "req_id",
          "traceId",
          "trace_id",
          "correlationId",
          "correlation_id",
          "txId",
          "rid",
          "operation_Id",
          "@tr");

  /** What gateways, clouds and logging libraries put before those. Not "parent" or "original". */
  private static final String PREFIXES =
      "x|http|request|req|response|headers?|downstream|origin(?!al)|aws|amzn|amz|lambda|function|ms"
          + "|b3|dd|otel|mdc|context|ctx|app|log|labels?|attr|kong";

  private static final Pattern PREFIXED =
      Pattern.compile("(?:" + PREFIXES + "){1,4}((?:request|req|trace|correlation)id)");

  /** Google Cloud's form of a trace id, which has keys of its own. */
  private static final Pattern CLOUD_TRACE = Pattern.compile("projects/[^/]++/traces/(.+)");

  /** How patterns and languages print an id that is not there. */
  private static final Pattern ABSENT = Pattern.compile("-|null|NULL|undefined|None|<?nil>?|N/A");

  private record Offer(String id, int rank, String path, String key) {
    long depth() {
      return path.chars().filter(c -> c == '.').count();
    }

    /** A second key beside the owner's, or a trace's, is another name for the same request. */
    boolean goesWith(Offer owner) {
      return rank == owner.rank()
          ? path.equals(owner.path())
          : depth() <= owner.depth() || Spelling.of(path + key).endsWith("traceid");
    }
  }

  private static final int NONE = Integer.MAX_VALUE;
  private static final int MAX_REMEMBERED = 2_000;
  private static final int MAX_KEY_LENGTH = 200;

  private final List<String> own;
  private final List<String> spellings;
  private final Map<String, Integer> remembered = new ConcurrentHashMap<>();

  public IdKeys(List<String> own) {
    this.own = List.copyOf(own);
    spellings = Stream.concat(own.stream(), KNOWN.stream()).map(Spelling::of).toList();
  }

  /** Whether this key holds an id wherever it stands. */
  public boolean isIdKey(String key) {
    return rankOf(key) != NONE;
  }

  static boolean isAbsent(String id) {
    return ABSENT.matcher(id).matches();
  }

  private int rankOf(String key) {
    Integer known = remembered.get(key);
    if (known != null || key.length() > MAX_KEY_LENGTH) {
      return known != null ? known : NONE;
    }
    String spelling = Spelling.of(key);
    Matcher prefixed = PREFIXED.matcher(spelling);
    int dot = key.indexOf('.');
    int rank;
    // "operationId" names an endpoint in OpenAPI; only Azure's spelling is an id.
    if (spellings.contains(spelling)
        && (!spelling.equals("operationid") || key.contains("_") || own.contains(key))) {
      rank = 2 * spellings.indexOf(spelling);
    } else if (prefixed.matches()) {
      rank = 2 * spellings.lastIndexOf(prefixed.group(1)) + 1;
    } else {
      rank = dot < 0 ? NONE : rankOf(key.substring(dot + 1));
    }
    if (remembered.size() < MAX_REMEMBERED) {
      remembered.put(key, rank);
    }
    return rank;
  }

  /** Collects the ids of one line. */
  final class Found {
    private final List<Offer> offers = new ArrayList<>();
    private final Set<String> all = new LinkedHashSet<>();
    private boolean settled;
    private @Nullable String text;

    /** Takes all keys of an object, at any depth. */
    Found offerAll(String path, @Nullable Object value) {
      if (value instanceof Map<?, ?> object) {
        object.forEach(
            (key, inner) -> {
              offer(path, key.toString(), inner);
              if (inner instanceof Map || inner instanceof List) {
                offerAll(path + key + ".", inner);
              }
            });
        if (object.size() == 2 && object.get("key") instanceof String key) {
          offer(path, key, object.get("value"));
        }
      } else if (value instanceof List<?> items) {
        items.forEach(item -> offerAll(path, item));
      }
      return this;
    }

    /** Takes any key, with the dotted path of the object that it is in. */
    void offer(String path, String key, @Nullable Object value) {
      int rank = rankOf(key.equalsIgnoreCase("id") ? path + key : key);
      for (int i = 0; i < own.size(); i++) {
        if (("." + path + key).endsWith("." + own.get(i))) {
          rank = Math.min(rank, 2 * i);
        }
      }
      if (rank == NONE) {
        if (key.endsWith("trace") && value instanceof String name) {
          Matcher trace = CLOUD_TRACE.matcher(name);
          offer("", "traceId", trace.matches() ? trace.group(1) : null);
        }
        return;
      }
      for (Object item : value instanceof List<?> items ? items : Collections.singleton(value)) {
        if (rank < 2 * own.size() && item instanceof String words && words.contains(" ")) {
          text = words;
        }
        if ((item instanceof String id && !id.isBlank()) || item instanceof Number) {
          all.add(item.toString());
          if (!settled && !isAbsent(item.toString())) {
            offers.add(new Offer(item.toString(), rank, path, key));
          }
        }
      }
    }

    /** If the line has said whose it is, the ids that follow are only mentioned. */
    void settle() {
      settled = !offers.isEmpty();
    }

    /** The ids of the line's one owner. */
    List<String> ids() {
      offers.sort(Comparator.comparingInt(Offer::rank).thenComparingLong(Offer::depth));
      return offers.stream()
          .filter(offer -> offer.goesWith(offers.get(0)))
          .map(Offer::id)
          .distinct()
          .toList();
    }

    /** All that stood under id keys, but for these. */
    List<String> besides(List<String> ids) {
      Set<String> others = new LinkedHashSet<>(all);
      ids.forEach(others::remove);
      return List.copyOf(others);
    }

    /** The words under a key that the user gave, unless the line has an id besides. */
    @Nullable String text() {
      return text != null && ids().size() == 1 ? text : null;
    }
  }
}
