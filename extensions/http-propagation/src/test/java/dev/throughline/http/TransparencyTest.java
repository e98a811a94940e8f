package dev.throughline.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** A request's headers, in their spelling and order, with us and where no host gets ours. */
class TransparencyTest {
  private final List<String> arrived = new CopyOnWriteArrayList<>();

  @Test
  void headersWhoseValuesAreReplacedKeepTheirSpellingAndPlace() throws Exception {
    TraceConfig on = TraceConfig.builder().fields("tenant", "user=x-user").build();
    TraceConfig off = on.toBuilder().hosts().build();
    // Tomcat would put the names in lower case.
    try (Site site =
        Site.start(
            Site.Container.JETTY,
            context ->
                Site.serve(
                    context,
                    (request, response) -> {
                      for (String name : Collections.list(request.getHeaderNames())) {
                        arrived.add(name + "=" + Collections.list(request.getHeaders(name)));
                      }
                    }))) {
      for (Client client : Client.values()) {
        List<String> without = send(client, off, site, "A", "tenant=acme,k=v", "u1");
        assertThat(without).contains("X-Request-ID=[A]", "X-USER=[u1]");
        assertThat(send(client, on, site, "not an id", "k=v", "old"))
            .as("%s", client)
            .isEqualTo(without);
      }
    }
  }

  private List<String> send(
      Client client, TraceConfig config, Site site, String id, String baggage, String user)
      throws Exception {
    Map<String, String> headers = new LinkedHashMap<>();
    headers.put("X-Request-ID", id);
    headers.put("Between", "1");
    headers.put("X-USER", user);
    headers.put("Baggage", baggage);
    headers.put("Last", "2");
    arrived.clear();
    try (Scope a = Trace.open("A")) {
      Trace.put("tenant", "acme");
      Trace.put("user", "u1");
      client.get(config, site.uri("/"), headers);
    }
    return List.copyOf(arrived);
  }
}
