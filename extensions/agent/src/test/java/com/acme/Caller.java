package com.acme;

import com.sun.net.httpserver.HttpServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;

/**
 * Calls a server of its own under two names, with nothing but the JDK, and prints the id that each
 * call had.
 */
public final class Caller {
  private Caller() {}

  public static void main(String[] args) throws Exception {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    int port = server.getAddress().getPort();
    server.setExecutor(Executors.newCachedThreadPool());
    server.createContext(
        "/peer",
        exchange -> {
          System.out.println(
              "= "
                  + exchange.getRequestURI().getQuery()
                  + " "
                  + exchange.getRequestHeaders().getFirst("x-request-id"));
          exchange.sendResponseHeaders(204, -1);
        });
    server.createContext(
        "/",
        exchange -> {
          for (String host : List.of("127.0.0.1", "localhost")) {
            CompletableFuture.runAsync(
                    () -> get("http://" + host + ":" + port + "/peer?" + host, "x-other"))
                .join();
          }
          exchange.sendResponseHeaders(204, -1);
        });
    server.start();
    get("http://127.0.0.1:" + port, "x-request-id");
    System.exit(0);
  }

  private static void get(String address, String header) {
    HttpRequest request = HttpRequest.newBuilder(URI.create(address)).header(header, "A").build();
    HttpClient.newBuilder()
        .followRedirects(HttpClient.Redirect.NORMAL)
        .build()
        .sendAsync(request, HttpResponse.BodyHandlers.discarding())
        .join();
  }
}
