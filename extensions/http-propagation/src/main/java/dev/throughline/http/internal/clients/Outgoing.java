package dev.throughline.http.internal.clients;

import dev.throughline.Propagator;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.TraceContext;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One call of an HTTP client, whose retries and redirects all carry the same id. */
public final class Outgoing {
  private final Propagator<Map<String, List<String>>> propagator;
  private final TraceContext context = Trace.current();
  private final CountedOnce<Map<String, List<String>>> call;
  private volatile @Nullable String madeId;

  /** Captures this thread's context. */
  public Outgoing(Propagator<Map<String, List<String>>> propagator) {
    this.propagator = propagator;
    call = new CountedOnce<>(propagator, context);
  }

  /** Also a name with an underscore, which {@link URI#getHost} does not know. */
  public static @Nullable String hostOf(URI uri) {
    String authority = uri.getRawAuthority();
    return uri.getHost() != null || authority == null
        ? uri.getHost()
        : authority.replaceAll("^.*@|:\\d*$", "");
  }

  public TraceContext context() {
    return context;
  }

  /**
   * The headers to set on a request that has these, in place of any of the same name; none for a
   * host that is not listed.
   */
  public Map<String, String> headersFor(@Nullable String host, Map<String, List<String>> present) {
    TraceConfig config = propagator.config();
    if (host == null || !config.sendsTo(host)) {
      return Map.of();
    }
    Map<String, List<String>> before = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    before.putAll(present);
    Map<String, List<String>> after = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    after.putAll(present);
    String earlier = madeId;
    if (earlier != null) {
      after.putIfAbsent(config.header(), List.of(earlier));
    }
    call.inject(after);
    if (context.id() == null) {
      madeId = propagator.idOf(after);
    }
    Map<String, String> changed = new LinkedHashMap<>();
    after.forEach(
        (name, values) -> {
          if (!values.equals(before.get(name))) {
            changed.put(name, values.get(0));
          }
        });
    return changed;
  }
}
