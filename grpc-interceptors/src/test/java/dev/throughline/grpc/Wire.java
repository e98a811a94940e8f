package dev.throughline.grpc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.fixtures.Seen;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeoutException;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A Netty server and channel on loopback, each with one thread for the application. */
final class Wire implements AutoCloseable {
  static final Metadata.Key<String> ID = key("x-request-id");
  static final MethodDescriptor<String, String> UNARY = method(MethodDescriptor.MethodType.UNARY);
  static final MethodDescriptor<String, String> SERVER_STREAM =
      method(MethodDescriptor.MethodType.SERVER_STREAMING);
  static final MethodDescriptor<String, String> CLIENT_STREAM =
      method(MethodDescriptor.MethodType.CLIENT_STREAMING);
  static final MethodDescriptor<String, String> BIDI =
      method(MethodDescriptor.MethodType.BIDI_STREAMING);

  final ExecutorService serverThread = Executors.newSingleThreadExecutor();
  final ExecutorService clientThread = Executors.newSingleThreadExecutor();
  final Server server;

  /** A channel without our interceptor, which retries UNAVAILABLE. */
  final ManagedChannel bare;

  private final Map<String, ServerCallHandler<String, String>> handlers = new ConcurrentHashMap<>();

  /** The last interceptor is the outermost. */
  Wire(ServerInterceptor... interceptors) {
    ServerServiceDefinition.Builder service = ServerServiceDefinition.builder("test.Service");
    for (MethodDescriptor<String, String> method :
        List.of(UNARY, SERVER_STREAM, CLIENT_STREAM, BIDI)) {
      service.addMethod(
          method,
          (call, headers) -> handlers.get(method.getFullMethodName()).startCall(call, headers));
    }
    NettyServerBuilder builder =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .executor(serverThread)
            .addService(service.build());
    Stream.of(interceptors).forEach(builder::intercept);
    try {
      server = builder.build().start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    bare = channelTo(server.getPort());
  }

  ManagedChannel channelTo(int port) {
    Map<String, ?> retry =
        Map.of(
            "maxAttempts",
            5.0,
            "initialBackoff",
            "0.05s",
            "maxBackoff",
            "1s",
            "backoffMultiplier",
            2.0,
            "retryableStatusCodes",
            List.of("UNAVAILABLE"));
    return NettyChannelBuilder.forAddress(InetAddress.getLoopbackAddress().getHostAddress(), port)
        .usePlaintext()
        .executor(clientThread)
        .defaultServiceConfig(
            Map.of(
                "methodConfig", List.of(Map.of("name", List.of(Map.of()), "retryPolicy", retry))))
        .build();
  }

  /** The channel with our interceptor. */
  Channel traced() {
    return ClientInterceptors.intercept(bare, new TraceClientInterceptor());
  }

  void serve(MethodDescriptor<String, String> method, ServerCallHandler<String, String> handler) {
    handlers.put(method.getFullMethodName(), handler);
  }

  void unary(ServerCalls.UnaryMethod<String, String> handler) {
    serve(UNARY, ServerCalls.asyncUnaryCall(handler));
  }

  void answer(UnaryOperator<String> answer) {
    unary(
        (request, response) -> {
          response.onNext(answer.apply(request));
          response.onCompleted();
        });
  }

  static String call(Channel channel) {
    return ClientCalls.blockingUnaryCall(channel, UNARY, options(), "request");
  }

  static CallOptions options() {
    return CallOptions.DEFAULT.withDeadlineAfter(60, SECONDS);
  }

  static Metadata.Key<String> key(String name) {
    return Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER);
  }

  /** Stops both ends, and checks that neither application thread was left with an id. */
  @Override
  public void close() throws ExecutionException, TimeoutException {
    try {
      assertThat(bare.shutdownNow().awaitTermination(60, SECONDS)).isTrue();
      assertThat(server.shutdownNow().awaitTermination(60, SECONDS)).isTrue();
      assertThat(serverThread.submit(Seen::id).get(60, SECONDS)).isEqualTo(Seen.NONE);
      assertThat(clientThread.submit(Seen::id).get(60, SECONDS)).isEqualTo(Seen.NONE);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError(e);
    } finally {
      serverThread.shutdown();
      clientThread.shutdown();
    }
  }

  private static MethodDescriptor<String, String> method(MethodDescriptor.MethodType type) {
    return MethodDescriptor.newBuilder(new Text(), new Text())
        .setType(type)
        .setFullMethodName("test.Service/" + type)
        .build();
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
