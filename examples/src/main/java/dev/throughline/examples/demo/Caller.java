package dev.throughline.examples.demo;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;

/** Calls the gateway as an outsider would: with plain headers, and without Throughline. */
final class Caller {
  private static final String ID = "x-request-id";

  private Caller() {}

  /** Sends the requests all at once, and returns the id that each reply carried, or empty. */
  static Map<Request, String> send(List<Request> requests, int gatewayPort) throws Exception {
    HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    Map<Request, Future<HttpResponse<Void>>> replies = new LinkedHashMap<>();
    for (Request request : requests) {
      replies.put(
          request,
          client.sendAsync(toHttp(request, gatewayPort), HttpResponse.BodyHandlers.discarding()));
    }
    Map<Request, String> echoedIds = new LinkedHashMap<>();
    for (var reply : replies.entrySet()) {
      echoedIds.put(reply.getKey(), reply.getValue().get().headers().firstValue(ID).orElse(""));
    }
    return echoedIds;
  }

  static String curlLine(int gatewayPort) {
    return "curl -i -X POST -H '" + ID + ": hello-1' " + url(gatewayPort, "umbrella", 1500);
  }

  private static HttpRequest toHttp(Request request, int gatewayPort) {
    HttpRequest.Builder http =
        HttpRequest.newBuilder(URI.create(url(gatewayPort, request.item(), request.cents())))
            .timeout(Duration.ofSeconds(30))
            .POST(HttpRequest.BodyPublishers.noBody());
    if (!request.ownId().isEmpty()) {
      http.header(ID, request.ownId());
    }
    if (!request.tenant().isEmpty()) {
      http.header("baggage", "tenant=" + request.tenant());
    }
    return http.build();
  }

  private static String url(int gatewayPort, String item, int cents) {
    return "http://localhost:" + gatewayPort + "/checkout/" + item + "/" + cents;
  }
}
