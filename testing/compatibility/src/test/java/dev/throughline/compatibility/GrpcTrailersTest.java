package dev.throughline.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.throughline.Trace;
import dev.throughline.errors.CodedException;
import dev.throughline.errors.GrpcErrors;
import dev.throughline.grpc.TraceClientInterceptor;
import dev.throughline.grpc.TraceServerInterceptor;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.junit.jupiter.api.Test;

class GrpcTrailersTest {
  private static final class Empty implements MethodDescriptor.Marshaller<String> {
    @Override
    public InputStream stream(String value) {
      return InputStream.nullInputStream();
    }

    @Override
    public String parse(InputStream stream) {
      return "";
    }
  }

  private static final MethodDescriptor<String, String> PAY =
      MethodDescriptor.newBuilder(new Empty(), new Empty())
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName("shop/Pay")
          .build();

  @Test
  void aFailedCallHasTheIdAndTheCodeInTheseTrailers() throws Exception {
    ServerCalls.UnaryMethod<String, String> pay =
        (request, reply) -> {
          throw CodedException.conflict("already paid");
        };
    Server server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .addService(
                ServerServiceDefinition.builder("shop")
                    .addMethod(PAY, ServerCalls.asyncUnaryCall(pay))
                    .build())
            .intercept(GrpcErrors.interceptor())
            .intercept(new TraceServerInterceptor())
            .build()
            .start();
    ManagedChannel channel =
        NettyChannelBuilder.forAddress(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), server.getPort()))
            .usePlaintext()
            .intercept(new TraceClientInterceptor())
            .build();
    try {
      Throwable failure =
          catchThrowable(
              () ->
                  Trace.callWithId(
                      "A",
                      () -> ClientCalls.blockingUnaryCall(channel, PAY, CallOptions.DEFAULT, "")));

      Metadata trailers = Status.trailersFromThrowable(failure);
      assertThat(Status.fromThrowable(failure).getCode()).isEqualTo(Status.Code.ALREADY_EXISTS);
      assertThat(trailers.get(key("x-request-id"))).isEqualTo("A");
      assertThat(trailers.get(key("x-error-code"))).isEqualTo("4000501");
    } finally {
      channel.shutdownNow();
      server.shutdownNow().awaitTermination();
    }
  }

  private static Metadata.Key<String> key(String name) {
    return Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER);
  }
}
