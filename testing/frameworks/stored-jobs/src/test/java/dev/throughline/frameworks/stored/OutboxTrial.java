package dev.throughline.frameworks.stored;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.frameworks.stored.Shop.Tally;
import dev.throughline.http.HttpTrace;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** One run of a periodic relay sends every customer's order on to a warehouse over HTTP. */
class OutboxTrial {
  private final Shop shop = new Shop();
  private final Map<String, String> baggage = new ConcurrentHashMap<>();
  private final HttpServer warehouse =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
  private final HttpClient client;

  private interface Relay {
    void run(Connection connection) throws Exception;
  }

  OutboxTrial() throws Exception {
    TraceConfig.setDefaults(TraceConfig.builder().fields("customer").build());
    client = HttpTrace.wrap(HttpClient.newHttpClient());
    warehouse.createContext(
        "/",
        exchange -> {
          String order = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
          baggage.put(order, String.valueOf(exchange.getRequestHeaders().getFirst("baggage")));
          shop.note(order, exchange.getRequestHeaders().getFirst("x-request-id"));
          exchange.sendResponseHeaders(204, -1);
          exchange.close();
        });
    warehouse.start();
    shop.takeOrders(shop::addToOutbox);
  }

  @AfterEach
  void stop() throws Exception {
    warehouse.stop(0);
    shop.close();
    TraceConfig.setDefaults(null);
  }

  @Test
  void everyOrderKeepsItsOwnIdAndFields() throws Exception {
    runOnce(this::relay);

    assertThat(shop.tally()).isEqualTo(Shop.ALL_RIGHT);
    assertThat(baggage)
        .allSatisfy((order, sent) -> assertThat(sent).isEqualTo("customer=customer-of-" + order));
  }

  @Test
  void withoutTheRecipeAllOrdersShareTheIdOfTheRun() throws Exception {
    runOnce(
        connection -> {
          try (PreparedStatement select = connection.prepareStatement("SELECT * FROM outbox");
              ResultSet rows = select.executeQuery()) {
            while (rows.next()) {
              send(rows.getString("payload"));
            }
          }
        });

    assertThat(shop.tally()).isEqualTo(new Tally(0, 0, Shop.ORDERS));
    assertThat(Set.copyOf(shop.ids.values())).hasSize(1);
  }

  @Test
  void rowsWithNoTextOrCutTextEachGetANewId() throws Exception {
    shop.execute("UPDATE outbox SET trace = NULL WHERE id <= 2");
    shop.execute("UPDATE outbox SET trace = '' WHERE id = 3");
    // Cuts the ids of orders 10 to 19 down to that of order 1.
    shop.execute("UPDATE outbox SET trace = LEFT(trace, 21) WHERE id > 10");

    runOnce(this::relay);

    assertThat(shop.tally().right()).isEqualTo(7);
    assertThat(shop.ids.values())
        .doesNotHaveDuplicates()
        .doesNotContain("")
        .filteredOn(id -> id.startsWith("request-for-"))
        .hasSize(7);
  }

  private void relay(Connection connection) throws Exception {
    try (PreparedStatement select =
            connection.prepareStatement("SELECT * FROM outbox ORDER BY id");
        PreparedStatement delete = connection.prepareStatement("DELETE FROM outbox WHERE id = ?");
        ResultSet rows = select.executeQuery()) {
      while (rows.next()) {
        try (Scope scope = Trace.resume(rows.getString("trace"))) {
          send(rows.getString("payload"));
          delete.setLong(1, rows.getLong("id"));
          delete.executeUpdate();
        }
      }
    }
  }

  private void send(String order) throws Exception {
    URI address = URI.create("http://127.0.0.1:" + warehouse.getAddress().getPort());
    client.send(
        HttpRequest.newBuilder(address).POST(HttpRequest.BodyPublishers.ofString(order)).build(),
        BodyHandlers.discarding());
  }

  private void runOnce(Relay relay) throws Exception {
    ScheduledExecutorService timer = Trace.wrap(Executors.newSingleThreadScheduledExecutor());
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    Runnable run =
        () -> {
          try (Connection connection = shop.database.getConnection()) {
            relay.run(connection);
            done.complete(true);
          } catch (Exception e) {
            done.completeExceptionally(e);
          }
        };
    try {
      var periodic = timer.scheduleWithFixedDelay(run, 0, 1, HOURS);
      done.get(60, SECONDS);
      periodic.cancel(false);
    } finally {
      timer.shutdown();
    }
  }
}
