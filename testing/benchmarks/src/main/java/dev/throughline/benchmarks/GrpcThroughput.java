package dev.throughline.benchmarks;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.throughline.grpc.TraceClientInterceptor;
import dev.throughline.grpc.TraceServerInterceptor;
import io.grpc.Channel;
import io.grpc.ClientInterceptor;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.MetadataUtils;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * Unary calls over Netty on loopback: a new request with three fields for each, against constant
 * headers and echo.
 */
final class GrpcThroughput {
  private static final int CALLERS = 8;
  private static final int CALLS_EACH = 300;
  private static final Metadata.Key<String> KEY =
      Metadata.Key.of("x-request-id", Metadata.ASCII_STRING_MARSHALLER);
  private static final String CONSTANT = UUID.randomUUID().toString();

  private final ExecutorService callers = Executors.newFixedThreadPool(CALLERS);
  private final List<Runnable> stops = new ArrayList<>();

  private GrpcThroughput() {}

  static Paired.Ratio measure() throws Exception {
    GrpcThroughput run = new GrpcThroughput();
    try {
      Metadata constant = new Metadata();
      constant.put(KEY, CONSTANT);
      Propagation propagation = Library.THROUGHLINE.withFields(3);
      constant.put(
          Metadata.Key.of("baggage", Metadata.ASCII_STRING_MARSHALLER),
          Field.baggageOf(propagation.fields));
      Channel bare =
          run.connect(
              new Echo().service(() -> CONSTANT, List.of(new ConstantEcho())),
              MetadataUtils.newAttachHeadersInterceptor(constant));
      Echo echo = new Echo();
      Channel ours =
          run.connect(
              echo.service(propagation::read, List.of(new TraceServerInterceptor())),
              new TraceClientInterceptor());
      propagation.check(() -> Echo.call(ours), echo::seen);
      return Paired.compare(
          () -> run.turn(() -> Echo.call(bare)),
          () ->
              run.turn(
                  () -> {
                    try (AutoCloseable request = propagation.beginRequest()) {
                      Echo.call(ours);
                    }
                  }));
    } finally {
      run.callers.shutdownNow();
      run.stops.forEach(Runnable::run);
    }
  }

  private void turn(Paired.Turn call) throws Exception {
    Callable<Object> caller =
        () -> {
          for (int i = 0; i < CALLS_EACH; i++) {
            call.run();
          }
          return call;
        };
    for (Future<Object> done :
        callers.invokeAll(Collections.nCopies(CALLERS, caller), 60, SECONDS)) {
      done.get();
    }
  }

  private Channel connect(ServerServiceDefinition service, ClientInterceptor interceptor)
      throws IOException {
    Server server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .addService(service)
            .build()
            .start();
    ManagedChannel channel =
        NettyChannelBuilder.forAddress(server.getListenSockets().get(0))
            .usePlaintext()
            .intercept(interceptor)
            .build();
    stops.add(channel::shutdownNow);
    stops.add(server::shutdownNow);
    return channel;
  }

  private static final class ConstantEcho implements ServerInterceptor {
    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
        ServerCall<Q, R> call, Metadata received, ServerCallHandler<Q, R> next) {
      return next.startCall(
          new SimpleForwardingServerCall<>(call) {
            @Override
            public void sendHeaders(Metadata headers) {
              headers.put(KEY, CONSTANT);
              super.sendHeaders(headers);
            }

            @Override
            public void close(Status status, Metadata trailers) {
              trailers.put(KEY, CONSTANT);
              super.close(status, trailers);
            }
          },
          received);
    }
  }
}
