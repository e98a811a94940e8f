package dev.throughline.errors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.fixtures.LocalTomcat;
import dev.throughline.fixtures.LogLines;
import dev.throughline.grpc.GrpcTrace;
import dev.throughline.grpc.TraceClientInterceptor;
import dev.throughline.grpc.TraceServerInterceptor;
import dev.throughline.http.TraceHttpServerFilter;
import dev.throughline.http.TraceServletFilter;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCallHandler;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RepliesTest {
  private static final String HOSTILE = "no \"<b>\"\n東";
  private static final InetSocketAddress LOOPBACK =
      new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

  private final LogLines log = new LogLines();

  @AfterEach
  void stopCapture() {
    log.close();
  }

  private static RuntimeException failureFor(String path) {
    return path.endsWith("client")
        ? CodedException.conflict(HOSTILE).with("item", 7)
        : path.endsWith("server")
            ? CodedException.database("internal-text").with("host", "internal-text")
            : new ArithmeticException("internal-text");
  }

  @Test
  void theJdksServerAnswersWithProblems() throws Exception {
    HttpServer server = HttpServer.create(LOOPBACK, 0);
    HttpHandler fails =
        exchange -> {
          throw failureFor(exchange.getRequestURI().getPath());
        };
    for (var context :
        List.of(
            server.createContext("/fails", fails),
            server.createContext("/", ProblemHttpServerFilter.unknownRoute()))) {
      context
          .getFilters()
          .addAll(List.of(new TraceHttpServerFilter(), new ProblemHttpServerFilter()));
    }
    server.start();
    try {
      checkProblems(server.getAddress().getPort());
    } finally {
      server.stop(0);
    }
  }

  @Test
  @SuppressWarnings("serial")
  void aServletContainerAnswersWithProblems(@TempDir Path folder) throws Exception {
    HttpServlet fails =
        new HttpServlet() {
          @Override
          protected void service(HttpServletRequest request, HttpServletResponse response)
              throws IOException {
            if (!request.getRequestURI().startsWith("/fails")) {
              response.sendError(404);
              return;
            }
            response.getWriter().print("half a page");
            throw failureFor(request.getRequestURI());
          }
        };
    Consumer<ServletContext> setUp =
        context -> {
          new TraceServletFilter().register(context);
          context
              .addFilter("problems", new ProblemServletFilter())
              .addMappingForUrlPatterns(null, true, "/*");
          context.addServlet("fails", fails).addMapping("/");
        };
    try (LocalTomcat tomcat = LocalTomcat.start(folder, setUp)) {
      checkProblems(tomcat.port());
    }
  }

  private void checkProblems(int port) throws Exception {
    List<String> replies = new ArrayList<>();
    for (String path : List.of("/fails/client", "/fails/server", "/fails/other", "/missing")) {
      HttpRequest request =
          HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
              .version(HttpClient.Version.HTTP_1_1)
              .header("x-request-id", "A")
              .build();
      HttpResponse<String> reply =
          HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
      JsonNode problem = new ObjectMapper().readTree(reply.body());
      assertThat(reply.headers().allValues("content-type")).containsExactly(Problem.CONTENT_TYPE);
      assertThat(reply.headers().allValues("x-request-id")).containsExactly("A");
      assertThat(reply.body()).doesNotContain("internal-text", "<b>");
      assertThat(problem.get("status").asInt()).isEqualTo(reply.statusCode());
      replies.add(
          reply.statusCode()
              + " "
              + problem.get("errorCode")
              + " "
              + problem.get("requestId").asText());
      if (path.endsWith("client")) {
        assertThat(problem.get("detail").asText() + problem.get("details"))
            .isEqualTo(HOSTILE + "{\"item\":\"7\"}");
      }
    }
    assertThat(replies)
        .containsExactly("409 4000501 A", "500 5000701 A", "500 5009901 A", "404 4000402 A");
    assertThat(log.all())
        .extracting(line -> line.level() + " " + line.id())
        .containsExactly("WARN A", "ERROR A", "ERROR A");
    assertThat(log.containing("internal-text")).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({
    "throw client, ALREADY_EXISTS, 4000501",
    "throw server, INTERNAL, 5000701",
    "onError client, ALREADY_EXISTS, 4000501",
    "onError other, INTERNAL, 5009901",
    "own status, ABORTED,"
  })
  void grpcCarriesTheCodeInTrailers(String how, Status.Code status, Integer code) throws Exception {
    MethodDescriptor.Marshaller<String> nothing =
        new MethodDescriptor.Marshaller<>() {
          @Override
          public InputStream stream(String value) {
            return InputStream.nullInputStream();
          }

          @Override
          public String parse(InputStream stream) {
            return "";
          }
        };
    var method =
        MethodDescriptor.newBuilder(nothing, nothing)
            .setType(MethodDescriptor.MethodType.UNARY)
            .setFullMethodName("t/Call")
            .build();
    ServerCallHandler<String, String> handler =
        ServerCalls.asyncUnaryCall(
            (request, response) -> {
              if (how.startsWith("throw")) {
                throw failureFor(how);
              }
              response.onError(code == null ? Status.ABORTED.asException() : failureFor(how));
            });
    var server =
        NettyServerBuilder.forAddress(LOOPBACK)
            .addService(ServerServiceDefinition.builder("t").addMethod(method, handler).build())
            .intercept(GrpcErrors.interceptor())
            .intercept(new TraceServerInterceptor())
            .build()
            .start();
    ManagedChannel channel =
        NettyChannelBuilder.forAddress(server.getListenSockets().get(0))
            .usePlaintext()
            .intercept(new TraceClientInterceptor())
            .build();
    try (Scope a = Trace.open("A")) {
      Throwable failure =
          catchThrowable(
              () -> ClientCalls.blockingUnaryCall(channel, method, CallOptions.DEFAULT, ""));
      assertThat(Status.fromThrowable(failure).getCode()).isEqualTo(status);
      assertThat(GrpcErrors.codeOf(failure)).isEqualTo(code == null ? null : ErrorCode.of(code));
      assertThat(GrpcTrace.idOf(failure)).isEqualTo("A");
      assertThat(failure).hasMessageNotContaining("internal-text");
      assertThat(log.all())
          .extracting(LogLines.Line::id)
          .isEqualTo(code == null ? List.of() : List.of("A"));
    } finally {
      channel.shutdownNow();
      server.shutdownNow();
    }
  }
}
