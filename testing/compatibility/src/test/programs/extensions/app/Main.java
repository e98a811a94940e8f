package app;

import ch.qos.logback.classic.LoggerContext;
import com.sun.net.httpserver.HttpServer;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.errors.CodedException;
import dev.throughline.errors.ProblemHttpServerFilter;
import dev.throughline.http.HttpTrace;
import dev.throughline.http.TraceHttpServerFilter;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.List;
import org.slf4j.LoggerFactory;

/** Makes a request that fails with a code, and logs to the console and the store. */
public class Main {
  public static void main(String[] args) throws Exception {
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server
        .createContext(
            "/",
            exchange -> {
              LoggerFactory.getLogger("shop").info("paying");
              throw CodedException.conflict("already paid");
            })
        .getFilters()
        .addAll(List.of(new TraceHttpServerFilter(), new ProblemHttpServerFilter()));
    server.start();
    try (Scope scope = Trace.open("A")) {
      var request =
          HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server.getAddress().getPort()))
              .timeout(Duration.ofSeconds(60))
              .build();
      var reply = HttpTrace.wrap(HttpClient.newHttpClient()).send(request, BodyHandlers.ofString());
      LoggerFactory.getLogger("shop").info("status {}", reply.statusCode());
    } finally {
      server.stop(0);
      ((LoggerContext) LoggerFactory.getILoggerFactory()).stop();
    }
  }
}
