package dev.throughline.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.rabbitmq.client.AMQP;
import com.rabbitmq.client.AMQP.BasicProperties;
import com.rabbitmq.client.DefaultConsumer;
import com.rabbitmq.client.Envelope;
import com.rabbitmq.client.GetResponse;
import com.rabbitmq.client.observation.ObservationCollector;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.ForwardingClientCall.SimpleForwardingClientCall;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.producer.Producer;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/**
 * The least that could be written by hand: a ThreadLocal, the MDC and one header. It checks
 * nothing, echoes nothing, copies no record and covers only the callback that runs the handler.
 */
final class FloorPropagation extends Propagation {
  private static final String HEADER = "x-request-id";
  private static final Metadata.Key<String> KEY =
      Metadata.Key.of(HEADER, Metadata.ASCII_STRING_MARSHALLER);
  private static final ThreadLocal<@Nullable String> ID = new ThreadLocal<>();

  private final boolean mdc;

  FloorPropagation(boolean mdc) {
    this.mdc = mdc;
  }

  private interface Restore extends AutoCloseable {
    @Override
    void close();
  }

  private Restore enter(@Nullable String id) {
    String previous = ID.get();
    set(id);
    return () -> set(previous);
  }

  private void set(@Nullable String id) {
    ID.set(id);
    if (mdc && id == null) {
      MDC.remove("requestId");
    } else if (mdc) {
      MDC.put("requestId", id);
    }
  }

  @Override
  Caller newCaller() {
    String id = UUID.randomUUID().toString();
    return new Caller(id, () -> enter(id));
  }

  @Override
  @Nullable String currentId() {
    return ID.get();
  }

  @Override
  Runnable wrap(Runnable task) {
    String id = ID.get();
    return () -> {
      try (Restore scope = enter(id)) {
        task.run();
      }
    };
  }

  @Override
  List<ClientInterceptor> grpcClient() {
    return List.of(
        new ClientInterceptor() {
          @Override
          public <Q, R> ClientCall<Q, R> interceptCall(
              MethodDescriptor<Q, R> method, CallOptions options, Channel next) {
            return new SimpleForwardingClientCall<>(next.newCall(method, options)) {
              @Override
              public void start(Listener<R> listener, Metadata headers) {
                headers.put(KEY, ID.get());
                super.start(listener, headers);
              }
            };
          }
        });
  }

  @Override
  List<ServerInterceptor> grpcServer() {
    return List.of(
        new ServerInterceptor() {
          @Override
          public <Q, R> ServerCall.Listener<Q> interceptCall(
              ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
            String id = headers.get(KEY);
            return new SimpleForwardingServerCallListener<>(next.startCall(call, headers)) {
              @Override
              public void onHalfClose() {
                try (Restore scope = enter(id)) {
                  super.onHalfClose();
                }
              }
            };
          }
        });
  }

  @Override
  Producer<String, String> producer(MemoryTopic topic) {
    return topic.producer(
        record -> {
          record.headers().add(HEADER, requireNonNull(ID.get()).getBytes(UTF_8));
          return record;
        });
  }

  @Override
  void consume(ConsumerRecords<String, String> records, Runnable handler) {
    for (var record : records) {
      try (Restore scope = enter(new String(record.headers().lastHeader(HEADER).value(), UTF_8))) {
        handler.run();
      }
    }
  }

  @Override
  jakarta.servlet.Filter servletFilter() {
    return (request, response, chain) -> {
      try (Restore scope = enter(((HttpServletRequest) request).getHeader(HEADER))) {
        chain.doFilter(request, response);
      }
    };
  }

  @Override
  ObservationCollector rabbit() {
    return new ObservationCollector() {
      @Override
      public void publish(
          PublishCall call,
          AMQP.Basic.Publish publish,
          BasicProperties properties,
          ByteBuffer body,
          ConnectionInfo connection)
          throws IOException {
        call.publish(
            properties.builder().headers(Map.of(HEADER, requireNonNull(ID.get()))).build());
      }

      @Override
      public com.rabbitmq.client.Consumer basicConsume(
          String queue, String tag, com.rabbitmq.client.Consumer consumer) {
        return new DefaultConsumer(null) {
          @Override
          public void handleDelivery(
              String consumerTag, Envelope envelope, BasicProperties properties, byte[] body)
              throws IOException {
            try (Restore scope = enter(String.valueOf(properties.getHeaders().get(HEADER)))) {
              consumer.handleDelivery(consumerTag, envelope, properties, body);
            }
          }
        };
      }

      @Override
      public GetResponse basicGet(BasicGetCall call, String queue) {
        return call.get();
      }
    };
  }
}
