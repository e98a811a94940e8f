package dev.throughline.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.errors.CodedException;
import dev.throughline.errors.GrpcErrors;
import dev.throughline.fixtures.Seen;
import dev.throughline.grpc.GrpcTrace;
import io.grpc.BindableService;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCallHandler;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.List;
import java.util.NoSuchElementException;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringBootVersion;
import org.springframework.grpc.client.GrpcChannelFactory;
import org.springframework.grpc.server.exception.GrpcExceptionHandler;
import org.springframework.grpc.server.lifecycle.GrpcServerLifecycle;

class GrpcTest {
  private static final MethodDescriptor<String, String> METHOD =
      MethodDescriptor.newBuilder(new Text(), new Text())
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName("test.Ids/Get")
          .build();

  static class OwnHandler implements GrpcExceptionHandler {
    @Override
    public StatusException handleException(Throwable failure) {
      return failure instanceof NoSuchElementException
          ? Status.NOT_FOUND.withDescription("for " + Seen.id()).asException()
          : null;
    }
  }

  static class Ids implements BindableService {
    @Override
    public ServerServiceDefinition bindService() {
      ServerCallHandler<String, String> handler =
          ServerCalls.asyncUnaryCall(
              (request, response) -> {
                if (request.equals("fail")) {
                  throw CodedException.conflict("taken");
                }
                if (request.equals("missing")) {
                  throw new NoSuchElementException();
                }
                response.onNext(Seen.id());
                response.onCompleted();
              });
      return ServerServiceDefinition.builder("test.Ids").addMethod(METHOD, handler).build();
    }
  }

  @Test
  void springsChannelsAndServersCarryTheId() {
    String loopback =
        "spring.grpc.server."
            + (SpringBootVersion.getVersion().startsWith("3") ? "host" : "address")
            + "=127.0.0.1";
    try (App app =
        App.start(
            "none",
            List.of(Ids.class, OwnHandler.class),
            "throughline.error-codes.enabled=true",
            "spring.grpc.server.enabled=true",
            loopback)) {
      ManagedChannel channel =
          app.bean(GrpcChannelFactory.class)
              .createChannel("127.0.0.1:" + app.bean(GrpcServerLifecycle.class).getPort());
      try (Scope a = Trace.open("A")) {
        assertThat(
                ClientCalls.blockingUnaryCall(
                    channel, METHOD, CallOptions.DEFAULT.withDeadlineAfter(60, SECONDS), ""))
            .isEqualTo("A");
        Throwable failure =
            catchThrowable(
                () -> ClientCalls.blockingUnaryCall(channel, METHOD, CallOptions.DEFAULT, "fail"));
        assertThat(GrpcErrors.codeOf(failure) + " " + GrpcTrace.idOf(failure))
            .isEqualTo("4000501 A");
        assertThat(
                catchThrowable(
                    () ->
                        ClientCalls.blockingUnaryCall(
                            channel, METHOD, CallOptions.DEFAULT, "missing")))
            .hasMessage("NOT_FOUND: for A");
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
      return new java.util.Scanner(stream, UTF_8).tokens().findFirst().orElse("");
    }
  }
}
