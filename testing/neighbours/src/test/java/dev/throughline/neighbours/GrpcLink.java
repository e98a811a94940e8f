package dev.throughline.neighbours;

import io.grpc.CallOptions;
import io.grpc.ClientInterceptor;
import io.grpc.ClientInterceptors;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.ServerInterceptors;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A unary call over a loopback socket. Interceptors are listed in the order in which they run. */
final class GrpcLink implements Link {
  private static final MethodDescriptor.Marshaller<String> EMPTY =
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
  private static final MethodDescriptor<String, String> METHOD =
      MethodDescriptor.newBuilder(EMPTY, EMPTY)
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName("Link/Send")
          .build();

  private final BlockingQueue<Arrival> arrivals = new LinkedBlockingQueue<>();
  private final List<ClientInterceptor> onClient;
  private final Server server;
  private final ManagedChannel channel;

  GrpcLink(List<ClientInterceptor> onClient, List<ServerInterceptor> onServer) throws IOException {
    this.onClient = onClient;
    var service =
        ServerServiceDefinition.builder("Link")
            .addMethod(METHOD, (call, headers) -> handlerFor(headers).startCall(call, headers))
            .build();
    server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .addService(ServerInterceptors.interceptForward(service, onServer))
            .build()
            .start();
    channel =
        NettyChannelBuilder.forAddress(server.getListenSockets().get(0)).usePlaintext().build();
  }

  private ServerCallHandler<String, String> handlerFor(Metadata metadata) {
    Map<String, List<String>> headers = new HashMap<>();
    for (String name : metadata.keys()) {
      metadata
          .getAll(Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER))
          .forEach(value -> headers.computeIfAbsent(name, unused -> new ArrayList<>()).add(value));
    }
    return ServerCalls.asyncUnaryCall(
        (request, response) -> {
          arrivals.add(Arrival.here(headers));
          response.onNext("");
          response.onCompleted();
        });
  }

  @Override
  public void send() {
    ClientCalls.blockingUnaryCall(
        ClientInterceptors.interceptForward(channel, onClient),
        METHOD,
        CallOptions.DEFAULT.withDeadlineAfter(PATIENCE),
        "");
  }

  @Override
  public Arrival receive() {
    return arrivals.remove();
  }

  @Override
  public void close() {
    channel.shutdownNow();
    server.shutdownNow();
  }
}
