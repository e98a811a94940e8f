package dev.throughline.frameworks.edge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Trace;
import dev.throughline.grpc.TraceClientInterceptor;
import io.grpc.BindableService;
import io.grpc.CallOptions;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.kotlin.ServerCalls;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.MetadataUtils;
import jakarta.servlet.Filter;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.Scanner;
import java.util.concurrent.atomic.AtomicReference;
import kotlin.coroutines.EmptyCoroutineContext;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.annotation.Bean;

/** A grpc-kotlin service on Tomcat's port, at an edge, where no header can hand the id over. */
class GrpcOnTomcatTrial {
  private static final MethodDescriptor<String, String> WHO =
      MethodDescriptor.newBuilder(new Text(), new Text())
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName("test.Ids/Who")
          .build();
  private static volatile String filtered;

  @EnableAutoConfiguration
  static class Service {
    @Bean
    Filter login() {
      return (request, response, chain) -> {
        filtered = Trace.requireId();
        Trace.put("user", "ann");
        chain.doFilter(request, response);
      };
    }

    @Bean
    BindableService ids() {
      return () ->
          ServerServiceDefinition.builder("test.Ids")
              .addMethod(
                  ServerCalls.INSTANCE.<String, String>unaryServerMethodDefinition(
                      EmptyCoroutineContext.INSTANCE,
                      WHO,
                      (request, continuation) -> Trace.currentId() + "/" + Trace.get("user")))
              .build();
    }
  }

  @Test
  void theFilterTheCoroutineAndTheReplyHaveOneId() {
    try (var app =
        new SpringApplicationBuilder(Service.class)
            .properties(
                "spring.main.web-application-type=servlet",
                "spring.main.banner-mode=off",
                "server.address=127.0.0.1",
                "server.port=0",
                "server.http2.enabled=true",
                "spring.grpc.server.address=127.0.0.1",
                "spring.grpc.server.port=0",
                "spring.cloud.compatibility-verifier.enabled=false",
                "spring.cloud.gateway.server.webflux.enabled=false",
                "throughline.trust-inbound=false")
            .run()) {
      var headers = new AtomicReference<Metadata>();
      var trailers = new AtomicReference<Metadata>();
      int port = app.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
      ManagedChannel channel =
          Grpc.newChannelBuilderForAddress("127.0.0.1", port, InsecureChannelCredentials.create())
              .intercept(
                  new TraceClientInterceptor(),
                  MetadataUtils.newCaptureMetadataInterceptor(headers, trailers))
              .build();
      try {
        CallOptions options = CallOptions.DEFAULT.withDeadlineAfter(60, SECONDS);
        String handled =
            Trace.callWithId(
                "peers", () -> ClientCalls.blockingUnaryCall(channel, WHO, options, "?"));
        assertThat(handled).isEqualTo(filtered + "/ann").doesNotContain("peers");
        var id = Metadata.Key.of("x-request-id", Metadata.ASCII_STRING_MARSHALLER);
        assertThat(headers.get().getAll(id)).containsExactly(filtered);
        assertThat(trailers.get().getAll(id)).containsExactly(filtered);
      } finally {
        channel.shutdownNow();
      }
    }
  }

  private static final class Text implements MethodDescriptor.Marshaller<String> {
    @Override
    public InputStream stream(String value) {
      return new ByteArrayInputStream(value.getBytes(UTF_8));
    }

    @Override
    public String parse(InputStream stream) {
      return new Scanner(stream, UTF_8).next();
    }
  }
}
