package dev.throughline.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.throughline.fixtures.LocalTomcat;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.apache.catalina.Context;
import org.apache.tomcat.util.descriptor.web.ErrorPage;
import org.apache.tomcat.websocket.server.WsSci;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;

/** A real server on loopback. In a container, an IllegalStateException leads to the page /error. */
record Site(int port, AutoCloseable stop) implements AutoCloseable {
  static final String HOST = "127.0.0.1";

  enum Container {
    TOMCAT,
    JETTY
  }

  interface Handler {
    void handle(HttpServletRequest request, HttpServletResponse response) throws Exception;
  }

  static Site start(Container container, Consumer<ServletContext> setUp) throws Exception {
    return container == Container.TOMCAT ? tomcat(setUp) : jetty(setUp);
  }

  static Site start(Container container, TraceServletFilter filter, Handler handler)
      throws Exception {
    return start(
        container,
        context -> {
          filter.register(context);
          serve(context, handler);
        });
  }

  static void serve(ServletContext context, Handler handler) {
    var servlet = context.addServlet("test", new Adapter(handler));
    servlet.setAsyncSupported(true);
    servlet.addMapping("/*");
  }

  static Site jdk(Consumer<HttpServer> setUp) throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    ExecutorService threads = Executors.newFixedThreadPool(4);
    server.setExecutor(threads);
    setUp.accept(server);
    server.start();
    return new Site(
        server.getAddress().getPort(),
        () -> {
          server.stop(0);
          threads.shutdownNow();
        });
  }

  static Site jdk(TraceHttpServerFilter filter, HttpHandler handler) throws IOException {
    return jdk(server -> server.createContext("/", handler).getFilters().add(filter));
  }

  static void reply(HttpExchange exchange, int status, String body) throws IOException {
    try (exchange) {
      exchange.sendResponseHeaders(status, 0);
      exchange.getResponseBody().write(body.getBytes(UTF_8));
    }
  }

  URI uri(String path) {
    return URI.create("http://" + HOST + ":" + port + path);
  }

  Reply get(String path, String... headerLines) throws IOException {
    return Reply.fetch(port, path, headerLines);
  }

  @Override
  public void close() {
    try {
      stop.close();
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }

  private static Site tomcat(Consumer<ServletContext> setUp) throws Exception {
    LocalTomcat tomcat =
        LocalTomcat.start(Path.of("target", "tomcat"), Site::addErrorPageAndWebSocket, setUp);
    return new Site(tomcat.port(), tomcat);
  }

  private static void addErrorPageAndWebSocket(Context context) {
    ErrorPage page = new ErrorPage();
    page.setExceptionType(IllegalStateException.class.getName());
    page.setLocation("/error");
    context.addErrorPage(page);
    context.addServletContainerInitializer(new WsSci(), null);
  }

  private static Site jetty(Consumer<ServletContext> setUp) throws Exception {
    Server server = new Server();
    HttpConfiguration http = new HttpConfiguration();
    http.setRequestHeaderSize(LocalTomcat.MAX_HEADER_BYTES);
    ServerConnector connector = new ServerConnector(server, new HttpConnectionFactory(http));
    connector.setHost(HOST);
    server.addConnector(connector);
    server.setHandler(JettyContext.create(setUp));
    server.start();
    return new Site(connector.getLocalPort(), server::stop);
  }

  @SuppressWarnings("serial")
  private static final class Adapter extends HttpServlet {
    private final Handler handler;

    Adapter(Handler handler) {
      this.handler = handler;
    }

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      try {
        handler.handle(request, response);
      } catch (RuntimeException e) {
        throw e;
      } catch (Exception e) {
        throw new IOException(e);
      }
    }
  }
}
