package com.acme;

import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.slf4j.MDC;

/** A web application's servlet, which hands work to a pool of the container's. */
public final class Page extends HttpServlet {
  private static final long serialVersionUID = 1;

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    Executor pool = (Executor) getServletContext().getAttribute("pool");
    CompletableFuture<String> seen = new CompletableFuture<>();
    pool.execute(() -> seen.complete(MDC.get("requestId")));
    response.getWriter().print(seen.join());
  }
}
