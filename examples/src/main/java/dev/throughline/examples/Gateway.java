package dev.throughline.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.throughline.grpc.TraceClientInterceptor;
import dev.throughline.http.TraceHttpServerFilter;
import io.grpc.ManagedChannelBuilder;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The front door. A request gets its id here, unless the caller sent one. */
public final class Gateway {
  private static final Logger log = LoggerFactory.getLogger(Gateway.class);
  private static final Pattern ORDER = Pattern.compile("/checkout/(\\w{1,40})/(\\d{1,9})");

  private Gateway() {}

  /** Reads {@code PORT} (0 for any) and {@code ORDERS_ADDRESS} from the environment. */
  public static void main(String[] args) throws IOException {
    var orders =
        OrdersGrpc.newBlockingStub(
            ManagedChannelBuilder.forTarget(System.getenv("ORDERS_ADDRESS"))
                .usePlaintext()
                .intercept(new TraceClientInterceptor())
                .build());

    int port = Integer.parseInt(System.getenv("PORT"));
    var server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
    server
        .createContext("/", exchange -> checkout(exchange, orders))
        .getFilters()
        .add(new TraceHttpServerFilter());
    server.setExecutor(Executors.newFixedThreadPool(4));
    server.start();
    log.info("ready on port {}", server.getAddress().getPort());
  }

  private static void checkout(HttpExchange exchange, OrdersGrpc.OrdersBlockingStub orders)
      throws IOException {
    var path = ORDER.matcher(exchange.getRequestURI().getRawPath());
    if (!exchange.getRequestMethod().equals("POST") || !path.matches()) {
      reply(exchange, 404, "POST to /checkout/ITEM/CENTS");
      return;
    }
    log.info("checking out {}", path.group(1));
    try {
      var order =
          Order.newBuilder().setItem(path.group(1)).setCents(Integer.parseInt(path.group(2)));
      reply(exchange, 202, "order " + orders.place(order.build()).getOrderNumber());
    } catch (StatusRuntimeException e) {
      log.error("could not order {}", path.group(1), e);
      reply(exchange, 502, "orders did not answer");
    }
  }

  private static void reply(HttpExchange exchange, int status, String text) throws IOException {
    try (exchange) {
      exchange.sendResponseHeaders(status, 0);
      exchange.getResponseBody().write((text + "\n").getBytes(UTF_8));
    }
  }
}
