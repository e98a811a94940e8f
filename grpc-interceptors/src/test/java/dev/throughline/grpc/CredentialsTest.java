package dev.throughline.grpc;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Trace;
import dev.throughline.fixtures.Seen;
import io.grpc.CallCredentials;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.ClientInterceptors;
import io.grpc.CompositeChannelCredentials;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import java.net.InetAddress;
import java.util.List;
import java.util.concurrent.Executor;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CredentialsTest {
  private final Seen seen = new Seen();

  @ParameterizedTest
  @ValueSource(strings = {"outside", "inside", "channel"})
  void aTokenIsFetchedUnderTheIdOfTheCallThatNeedsIt(String place) throws Exception {
    try (Wire wire = new Wire(new TraceServerInterceptor())) {
      wire.answer(request -> Seen.id());
      CallCredentials tokens =
          new CallCredentials() {
            @Override
            public void applyRequestMetadata(
                RequestInfo call, Executor executor, MetadataApplier applier) {
              seen.at("asked");
              executor.execute(
                  () -> {
                    seen.note("token=" + Wire.call(wire.traced()));
                    applier.apply(new Metadata());
                  });
            }
          };
      var plain = InsecureChannelCredentials.create();
      ManagedChannel managed =
          Grpc.newChannelBuilderForAddress(
                  InetAddress.getLoopbackAddress().getHostAddress(),
                  wire.server.getPort(),
                  place.equals("channel")
                      ? CompositeChannelCredentials.create(plain, GrpcTrace.wrap(tokens))
                      : plain)
              .build();
      try {
        ClientInterceptor ours = new TraceClientInterceptor();
        Channel channel =
            ClientInterceptors.intercept(
                managed,
                switch (place) {
                  case "outside" -> List.of(ours, adding(tokens));
                  case "inside" -> List.of(adding(GrpcTrace.wrap(tokens)), ours);
                  default -> List.of(ours);
                });
        for (String id : List.of("A", "B")) {
          assertThat(Trace.callWithId(id, () -> Wire.call(channel))).isEqualTo(id);
        }
        assertThat(seen.take(4)).containsExactly("asked=A", "token=A", "asked=B", "token=B");
      } finally {
        assertThat(managed.shutdownNow().awaitTermination(60, SECONDS)).isTrue();
      }
    }
  }

  private static ClientInterceptor adding(CallCredentials credentials) {
    return new ClientInterceptor() {
      @Override
      public <Q, R> ClientCall<Q, R> interceptCall(
          MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
        return next.newCall(method, options.withCallCredentials(credentials));
      }
    };
  }
}
