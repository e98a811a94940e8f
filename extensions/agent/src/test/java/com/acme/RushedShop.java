package com.acme;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.http.HttpServletRequest;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The chain with every order open at once, each on a connection of its own. They all wait on one
 * future, which the last to arrive completes.
 */
@SuppressWarnings("FutureReturnValueIgnored")
public final class RushedShop extends Shop {
  /** Fewer than a server's backlog, past which a connection is tried again only after seconds. */
  private final Semaphore connecting = new Semaphore(32);

  private final AtomicInteger arrived = new AtomicInteger();
  private final CompletableFuture<Void> allArrived = new CompletableFuture<>();
  private final ExecutorService clerks = Executors.newFixedThreadPool(200);

  public static void main(String[] args) throws Exception {
    RushedShop shop = new RushedShop();
    shop.start();
    shop.notifier();
    shop.order(args[0].equals("jetty") ? shop.new Jetty().start() : shop.tomcat());
  }

  @Override
  CompletableFuture<?> send(HttpRequest request) throws InterruptedException {
    connecting.acquire();
    return http.sendAsync(request, HttpResponse.BodyHandlers.discarding());
  }

  @Override
  void serve(HttpServletRequest request, Runnable work) {
    AsyncContext async = request.startAsync();
    async.setTimeout(0);
    allArrived.thenRunAsync(work, clerks).thenRun(async::complete);
    connecting.release();
    if (arrived.incrementAndGet() == ORDERS) {
      allArrived.complete(null);
    }
  }
}
