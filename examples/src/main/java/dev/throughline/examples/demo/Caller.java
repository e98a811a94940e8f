package dev.throughline.examples.demo;

import dev.throughline.examples.GatewayGrpc;
import dev.throughline.examples.Order;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.stub.MetadataUtils;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;

/** Calls the gateway as an outsider would: with plain headers, and without Throughline. */
final class Caller {
  private static final Metadata.Key<String> ID =
      Metadata.Key.of("x-request-id", Metadata.ASCII_STRING_MARSHALLER);
  private static final Metadata.Key<String> BAGGAGE =
      Metadata.Key.of("baggage", Metadata.ASCII_STRING_MARSHALLER);

  private Caller() {}

  /** Sends the requests all at once, and returns the id that each reply carried, or empty. */
  static Map<Request, String> send(List<Request> requests, int gatewayPort) throws Exception {
    var gateway = new InetSocketAddress(InetAddress.getLoopbackAddress(), gatewayPort);
    ManagedChannel channel = NettyChannelBuilder.forAddress(gateway).usePlaintext().build();
    try {
      Map<Request, Callable<String>> calls = new LinkedHashMap<>();
      for (Request request : requests) {
        calls.put(request, begin(request, channel));
      }
      Map<Request, String> echoedIds = new LinkedHashMap<>();
      for (var call : calls.entrySet()) {
        echoedIds.put(call.getKey(), call.getValue().call());
      }
      return echoedIds;
    } finally {
      channel.shutdownNow();
    }
  }

  /** Starts the call, and returns a way to wait for its echoed id. */
  private static Callable<String> begin(Request request, ManagedChannel channel) {
    var headers = new Metadata();
    if (!request.ownId().isEmpty()) {
      headers.put(ID, request.ownId());
    }
    if (!request.tenant().isEmpty()) {
      headers.put(BAGGAGE, "tenant=" + request.tenant());
    }
    var trailers = new AtomicReference<Metadata>();
    Future<?> reply =
        GatewayGrpc.newFutureStub(channel)
            .withDeadlineAfter(30, TimeUnit.SECONDS)
            .withInterceptors(
                MetadataUtils.newAttachHeadersInterceptor(headers),
                MetadataUtils.newCaptureMetadataInterceptor(new AtomicReference<>(), trailers))
            .checkout(Order.newBuilder().setItem(request.item()).setCents(request.cents()).build());
    return () -> {
      reply.get();
      return Objects.requireNonNullElse(Objects.requireNonNull(trailers.get()).get(ID), "");
    };
  }
}
