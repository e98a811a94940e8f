package dev.throughline.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.sun.net.httpserver.HttpHandler;
import dev.throughline.TraceConfig;
import dev.throughline.fixtures.LoggedContract;
import dev.throughline.fixtures.Seen;
import dev.throughline.http.Site.Container;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/** The contract for each server, paired with each client. */
class HttpContractTest {
  @Nested
  class TomcatAndTheJdksClient extends Contract {
    TomcatAndTheJdksClient() {
      super(Container.TOMCAT, Client.JDK);
    }
  }

  @Nested
  class JettyAndOkHttp extends Contract {
    JettyAndOkHttp() {
      super(Container.JETTY, Client.OKHTTP_ASYNC);
    }
  }

  @Nested
  class TheJdksServerAndApache extends Contract {
    TheJdksServerAndApache() {
      super(null, Client.APACHE);
    }
  }

  @Nested
  class TheJdksServerAndApacheAsync extends Contract {
    TheJdksServerAndApacheAsync() {
      super(null, Client.APACHE_ASYNC);
    }
  }

  abstract static class Contract extends LoggedContract {
    private final Container container;
    private final Client client;

    Contract(Container container, Client client) {
      this.container = container;
      this.client = client;
    }

    @Override
    protected boolean canCarry(String value) {
      // Clients refuse anything else, and servers answer a control character with 400.
      return value.chars().allMatch(c -> c >= ' ' && c <= '~');
    }

    @Override
    protected void receive(TraceConfig config, Map<String, String> headers, Runnable handler)
        throws Exception {
      idFor(
          config,
          handler,
          headers.entrySet().stream()
              .map(h -> h.getKey() + ": " + h.getValue())
              .toArray(String[]::new));
    }

    /** Also checks that the response has the handler's id, once. */
    @CanIgnoreReturnValue
    private String idFor(TraceConfig config, Runnable handler, String... headerLines)
        throws Exception {
      Supplier<String> body =
          () -> {
            handler.run();
            return Seen.id();
          };
      try (Site site =
          container == null
              ? Site.jdk(
                  new TraceHttpServerFilter(config),
                  exchange -> Site.reply(exchange, 200, body.get()))
              : Site.start(
                  container,
                  new TraceServletFilter(config),
                  (request, response) -> response.getWriter().print(body.get()))) {
        Reply reply = site.get("/", headerLines);
        assertThat(reply.status()).isEqualTo(200);
        assertThat(reply.header(config.header())).containsExactly(reply.body());
        return reply.body();
      }
    }

    @Override
    protected List<Map.Entry<String, String>> send(TraceConfig config, Map<String, String> headers)
        throws Exception {
      List<Map.Entry<String, String>> arrived = new CopyOnWriteArrayList<>();
      HttpHandler recorder =
          exchange -> {
            exchange
                .getRequestHeaders()
                .forEach(
                    (name, values) -> values.forEach(value -> arrived.add(Map.entry(name, value))));
            Site.reply(exchange, 200, "");
          };
      try (Site site = Site.jdk(server -> server.createContext("/", recorder))) {
        client.get(config, site.uri("/"), headers);
      }
      return arrived;
    }

    @Test
    void ofRepeatedHeadersTheFirstCountsAndRawBytesGiveANewId() throws Exception {
      assertThat(
              idFor(
                  TraceConfig.defaults(), () -> {}, "x-request-id: first", "X-Request-ID: second"))
          .isEqualTo("first");
      assertThat(idFor(TraceConfig.defaults(), () -> {}, "x-request-id: " + "âÓ¾öá²ÿþ".repeat(2)))
          .hasSize(36);
    }

    /** The table in the manual is the list of cases. */
    @Test
    void otherPeoplesHeadersGiveTheIdsInTheManual() throws Exception {
      String page = Files.readString(Path.of("../../docs/http.md"));
      List<String[]> rows =
          page.substring(page.indexOf("## Other people's headers"))
              .lines()
              .filter(line -> line.startsWith("| `"))
              .map(
                  line -> line.substring(2).replace("`", "").replace("\\|", "|").split(" \\| ", -1))
              .toList();
      assertThat(rows).hasSize(9);
      for (String[] row : rows) {
        String line = row[0] + ": " + row[1];
        assertThat(idFor(TraceConfig.builder().alsoRead(row[0]).build(), () -> {}, line))
            .isEqualTo(row[2]);
        if (row[3].startsWith("yes")) {
          assertThat(idFor(TraceConfig.builder().header(row[0]).build(), () -> {}, line))
              .isEqualTo(row[2]);
        } else {
          assertThatIllegalArgumentException()
              .isThrownBy(() -> TraceConfig.builder().header(row[0]));
        }
      }
    }
  }
}
