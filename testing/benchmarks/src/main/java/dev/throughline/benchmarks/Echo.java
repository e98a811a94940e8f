package dev.throughline.benchmarks;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.ServerInterceptors;
import io.grpc.ServerServiceDefinition;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A unary gRPC method that does next to nothing, and keeps the id that its handler read. */
final class Echo {
  private static final byte[] MESSAGE = new byte[16];
  private static final MethodDescriptor<byte[], byte[]> METHOD =
      MethodDescriptor.newBuilder(new Bytes(), new Bytes())
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName("benchmark.Echo/Call")
          .build();

  private @Nullable String seen;

  ServerServiceDefinition service(
      Supplier<@Nullable String> currentId, List<ServerInterceptor> interceptors) {
    ServerCallHandler<byte[], byte[]> handler =
        ServerCalls.asyncUnaryCall(
            (request, response) -> {
              seen = currentId.get();
              response.onNext(request);
              response.onCompleted();
            });
    return ServerInterceptors.intercept(
        ServerServiceDefinition.builder("benchmark.Echo").addMethod(METHOD, handler).build(),
        interceptors);
  }

  @Nullable String seen() {
    return seen;
  }

  @CanIgnoreReturnValue
  static byte[] call(Channel channel) {
    return ClientCalls.blockingUnaryCall(channel, METHOD, CallOptions.DEFAULT, MESSAGE);
  }

  private static final class Bytes implements MethodDescriptor.Marshaller<byte[]> {
    @Override
    public InputStream stream(byte[] value) {
      return new ByteArrayInputStream(value);
    }

    @Override
    public byte[] parse(InputStream stream) {
      try {
        return stream.readNBytes(MESSAGE.length);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
