package dev.throughline.frameworks.armeria;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.linecorp.armeria.client.ClientFactory;
import com.linecorp.armeria.client.WebClient;
import com.linecorp.armeria.client.WebClientBuilder;
import com.linecorp.armeria.common.AggregatedHttpResponse;
import com.linecorp.armeria.common.CommonPools;
import com.linecorp.armeria.common.HttpMethod;
import com.linecorp.armeria.common.HttpResponse;
import com.linecorp.armeria.common.RequestHeaders;
import com.linecorp.armeria.common.grpc.GrpcSerializationFormats;
import com.linecorp.armeria.server.Server;
import com.linecorp.armeria.server.ServerBuilder;
import com.linecorp.armeria.server.ServiceRequestContext;
import com.linecorp.armeria.server.grpc.GrpcService;
import com.linecorp.armeria.server.grpc.GrpcServiceBuilder;
import dev.throughline.Carrier;
import dev.throughline.Propagator;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.fixtures.Seen;
import dev.throughline.grpc.TraceServerInterceptor;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each request is handled on an event loop, calls a second server, and goes on in the blocking
 * executor, where one in five fails. All are in flight at once.
 */
class ArmeriaTrial {
  private static final int REQUESTS = 200;
  private static final String ID = "x-request-id";
  private static final List<String> PLACES =
      List.of("handler", "sent", "event loop", "blocking", "sent when blocking", "echo");

  private final Map<String, Integer> counts = new ConcurrentHashMap<>();
  private final List<Server> servers = new ArrayList<>();
  private final ScheduledExecutorService blocking = Executors.newScheduledThreadPool(1);
  private final ClientFactory connections = ClientFactory.builder().build();
  private WebClient backend;

  private static void recipe(ServerBuilder serverBuilder, WebClientBuilder clientBuilder) {
    var http = Propagator.of("http", Carrier.forMap());
    serverBuilder.decorator(
        (service, ctx, request) -> {
          Map<String, String> headers = new HashMap<>();
          request.headers().forEach((name, value) -> headers.putIfAbsent(name.toString(), value));
          TraceContext context = http.extract(headers);
          ctx.hook(context::open);
          headers.clear();
          http.echo(context, headers);
          headers.forEach(ctx::setAdditionalResponseHeader);
          return context.call(() -> service.serve(ctx, request));
        });
    clientBuilder.contextCustomizer(
        ctx -> {
          Map<String, String> own = new HashMap<>();
          ctx.request().headers().forEach((name, value) -> own.putIfAbsent(name.toString(), value));
          Map<String, String> ours = new HashMap<>(own);
          http.inject(ours);
          ours.entrySet().removeAll(own.entrySet());
          ours.forEach(ctx::setAdditionalRequestHeader);
        });
  }

  @AfterEach
  void stopAndFindEveryThreadClean() throws Exception {
    List<ExecutorService> threads = new ArrayList<>(List.of(blocking));
    CommonPools.workerGroup().forEach(threads::add);
    try {
      for (ExecutorService thread : threads) {
        assertThat(thread.submit(Seen::id).get(60, SECONDS)).isEqualTo(Seen.NONE);
      }
    } finally {
      connections.close();
      servers.forEach(Server::close);
      blocking.shutdownNow();
    }
  }

  @Test
  void httpWithoutTheRecipeHasNoId() throws Exception {
    callHttp(start(false, GrpcService.builder()));
    assertRightOnlyAt(List.of());
  }

  @Test
  void httpWithTheRecipeHasTheRightIdEverywhere() throws Exception {
    callHttp(start(true, GrpcService.builder()));
    assertRightOnlyAt(PLACES);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void grpcWithOurInterceptorAloneHasTheIdInTheHandler(boolean blocks) throws Exception {
    callGrpc(
        start(
            false,
            GrpcService.builder()
                .useBlockingTaskExecutor(blocks)
                .intercept(new TraceServerInterceptor())));
    assertRightOnlyAt(List.of("handler", "echo"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void grpcWithTheRecipeHasTheRightIdEverywhere(boolean blocks) throws Exception {
    callGrpc(start(true, GrpcService.builder().useBlockingTaskExecutor(blocks)));
    assertRightOnlyAt(PLACES);
  }

  @Test
  void aCallersOwnIdWins() {
    start(true, GrpcService.builder());
    RequestHeaders request = RequestHeaders.of(HttpMethod.GET, "/sent/own", ID, "own");
    Trace.runWithId("A", () -> backend.execute(request).aggregate().join());
    assertThat(counts).isEqualTo(Map.of("sent: right", 1));
  }

  private WebClient start(boolean withRecipe, GrpcServiceBuilder grpc) {
    ServerBuilder second =
        Server.builder()
            .service(
                "/{place}/{id}",
                (ctx, request) -> {
                  count(
                      ctx.pathParam("place").replace('-', ' '),
                      ctx.pathParam("id"),
                      String.join(",", request.headers().getAll(ID)));
                  return HttpResponse.of(200);
                });
    WebClientBuilder client = clientOf(second);
    var method =
        MethodDescriptor.newBuilder(new Text(), new Text())
            .setType(MethodDescriptor.MethodType.UNARY)
            .setFullMethodName("Orders/Place")
            .build();
    ServerBuilder first =
        Server.builder()
            .blockingTaskExecutor(blocking, false)
            .service(
                "/orders/{id}",
                (ctx, request) ->
                    HttpResponse.of(handle(ctx.pathParam("id")).thenApply(HttpResponse::of)))
            .service(
                grpc.supportedSerializationFormats(GrpcSerializationFormats.PROTO)
                    .addService(
                        ServerServiceDefinition.builder("Orders")
                            .addMethod(method, ServerCalls.asyncUnaryCall(this::place))
                            .build())
                    .build());
    if (withRecipe) {
      recipe(first, client);
    }
    backend = client.build();
    return clientOf(first).build();
  }

  private WebClientBuilder clientOf(ServerBuilder builder) {
    Server server =
        builder
            .http(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .requestTimeoutMillis(60_000)
            .build();
    servers.add(server);
    server.start().join();
    return WebClient.builder("h2c://127.0.0.1:" + server.activeLocalPort())
        .responseTimeoutMillis(60_000)
        .factory(connections);
  }

  private void place(String id, StreamObserver<String> reply) {
    var unused =
        handle(id)
            .whenComplete(
                (result, failure) -> {
                  if (failure != null) {
                    reply.onError(failure);
                  } else {
                    reply.onNext(result);
                    reply.onCompleted();
                  }
                });
  }

  private CompletableFuture<String> handle(String id) {
    ServiceRequestContext ctx = ServiceRequestContext.current();
    count("handler", id, Seen.id());
    return backend
        .get("/sent/" + id)
        .aggregate()
        .thenRunAsync(() -> count("event loop", id, Seen.id()), ctx.eventLoop())
        .thenApplyAsync(
            unused -> {
              count("blocking", id, Seen.id());
              backend.blocking().get("/sent-when-blocking/" + id);
              if (id.endsWith("0") || id.endsWith("5")) {
                throw new IllegalStateException("Out of stock");
              }
              return "placed";
            },
            ctx.blockingTaskExecutor());
  }

  private void callHttp(WebClient client) throws Exception {
    callAll(id -> client.execute(RequestHeaders.of(HttpMethod.GET, "/orders/" + id, ID, id)));
  }

  /** A message is a byte for "not compressed", its length, and its bytes. */
  private void callGrpc(WebClient client) throws Exception {
    callAll(
        id ->
            client.execute(
                RequestHeaders.builder(HttpMethod.POST, "/Orders/Place")
                    .add("content-type", "application/grpc")
                    .add(ID, id)
                    .build(),
                ByteBuffer.allocate(5 + id.length())
                    .put((byte) 0)
                    .putInt(id.length())
                    .put(id.getBytes(UTF_8))
                    .array()));
  }

  private void callAll(Function<String, HttpResponse> call) throws Exception {
    Map<String, CompletableFuture<AggregatedHttpResponse>> replies = new HashMap<>();
    for (int i = 0; i < REQUESTS; i++) {
      replies.put("order-" + i, call.apply("order-" + i).aggregate());
    }
    int placed = 0;
    for (var entry : replies.entrySet()) {
      AggregatedHttpResponse reply = entry.getValue().get(60, SECONDS);
      count("echo", entry.getKey(), String.join(",", reply.headers().getAll(ID)));
      placed += reply.contentUtf8().endsWith("placed") ? 1 : 0;
    }
    assertThat(placed).isEqualTo(REQUESTS * 4 / 5);
  }

  private void count(String place, String expected, String seen) {
    String verdict =
        seen.equals(expected)
            ? "right"
            : seen.isEmpty() || seen.equals(Seen.NONE) ? "none" : "wrong";
    counts.merge(place + ": " + verdict, 1, Integer::sum);
  }

  private void assertRightOnlyAt(List<String> right) {
    Map<String, Integer> expected = new TreeMap<>();
    for (String place : PLACES) {
      expected.put(place + (right.contains(place) ? ": right" : ": none"), REQUESTS);
    }
    assertThat(new TreeMap<>(counts)).isEqualTo(expected);
  }

  private static final class Text implements MethodDescriptor.Marshaller<String> {
    @Override
    public InputStream stream(String value) {
      return new ByteArrayInputStream(value.getBytes(UTF_8));
    }

    @Override
    public String parse(InputStream stream) {
      try {
        return new String(stream.readAllBytes(), UTF_8);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
