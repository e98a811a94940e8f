package dev.throughline.spring.internal.http;

import dev.throughline.Carrier;
import dev.throughline.Propagator;
import dev.throughline.http.internal.headers.Transports;
import dev.throughline.internal.wire.HeaderNames;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/** Spring's HTTP headers, through the few methods that Spring 6 and 7 have in common. */
public final class HttpHeadersCarrier implements Carrier<HttpHeaders>, HeaderNames<HttpHeaders> {
  private HttpHeadersCarrier() {}

  public static Propagator<HttpHeaders> propagator() {
    return Propagator.of(Transports.HTTP, new HttpHeadersCarrier());
  }

  public static boolean sendsTo(Propagator<HttpHeaders> propagator, URI uri) {
    // A name with an underscore, as container networks allow, is an authority but not a host.
    String host =
        uri.getHost() != null
            ? uri.getHost()
            : Objects.toString(uri.getAuthority(), "").replaceAll("^.*@|:\\d*$", "");
    return propagator.config().sendsTo(host);
  }

  @Override
  public @Nullable String get(HttpHeaders headers, String name) {
    return headers.getFirst(name);
  }

  @Override
  public List<String> getAll(HttpHeaders headers, String name) {
    return headers.getValuesAsList(name);
  }

  @Override
  public Iterable<String> namesIn(HttpHeaders headers) {
    List<String> names = new ArrayList<>();
    headers.forEach((name, values) -> names.add(name));
    return names;
  }

  @Override
  public void set(HttpHeaders headers, String name, String value) {
    // Spring would take the new spelling, and move the header to the end.
    List<String> spellings = new ArrayList<>(1);
    if (headers.getFirst(name) != null) {
      headers.forEach(
          (key, values) -> {
            if (name.equalsIgnoreCase(key)) {
              spellings.add(key);
            }
          });
    }
    headers.set(spellings.isEmpty() ? name : spellings.get(0), value);
  }
}
