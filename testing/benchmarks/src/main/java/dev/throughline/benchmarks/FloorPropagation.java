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
import java.util.concurrent.ThreadLocalRandom;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.producer.Producer;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/**
 * The least that could be written by hand: a ThreadLocal, the MDC and our headers. It checks
 * nothing, echoes nothing, copies no record and covers only the callback that runs the handler.
 */
final class FloorPropagation extends Propagation {
  private static final String HEADER = "x-request-id";
  private static final Metadata.Key<String> KEY =
      Metadata.Key.of(HEADER, Metadata.ASCII_STRING_MARSHALLER);
  private static final String BAGGAGE = "baggage";
  private static final Metadata.Key<String> BAGGAGE_KEY =
      Metadata.Key.of(BAGGAGE, Metadata.ASCII_STRING_MARSHALLER);
  private static final String[] NO_VALUES = {};
  private static final ThreadLocal<@Nullable Request> CURRENT = new ThreadLocal<>();

  @SuppressWarnings("ArrayRecordComponent") // Requests are never compared.
  private record Request(@Nullable String id, String[] values) {}

  private interface Restore extends AutoCloseable {
    @Override
    void close();
  }

  private final boolean mdc;

  FloorPropagation(boolean mdc, List<Field> fields) {
    super(fields);
    this.mdc = mdc;
  }

  private Restore enter(@Nullable Request request) {
    Request previous = CURRENT.get();
    set(request);
    return () -> set(previous);
  }

  private void set(@Nullable Request request) {
    CURRENT.set(request);
    if (mdc && request == null) {
      MDC.remove("requestId");
      for (int i = 0; i < fields.size(); i++) {
        MDC.remove(fields.get(i).name());
      }
    } else if (mdc && request != null) {
      MDC.put("requestId", request.id());
      for (int i = 0; i < fields.size(); i++) {
        MDC.put(fields.get(i).name(), request.values()[i]);
      }
    }
  }

  /** It counts on the fields being all there, in order, and in no need of decoding. */
  private Request received(@Nullable String id, @Nullable String baggage) {
    if (baggage == null) {
      return new Request(id, NO_VALUES);
    }
    String[] values = new String[fields.size()];
    for (int i = 0, end = 0; i < values.length; i++) {
      int start = baggage.indexOf('=', end) + 1;
      end = i == values.length - 1 ? baggage.length() : baggage.indexOf(',', start);
      values[i] = baggage.substring(start, end);
    }
    return new Request(id, values);
  }

  private String baggage() {
    StringBuilder baggage = new StringBuilder(64);
    for (int i = 0; i < fields.size(); i++) {
      baggage.append(i == 0 ? "" : ",").append(fields.get(i).name()).append('=').append(field(i));
    }
    return baggage.toString();
  }

  @Override
  Caller newCaller() {
    Request request = new Request(UUID.randomUUID().toString(), NO_VALUES);
    return new Caller(request.id(), () -> enter(request));
  }

  @Override
  AutoCloseable beginRequest() {
    String[] values = fields.isEmpty() ? NO_VALUES : new String[fields.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = fields.get(i).value();
    }
    ThreadLocalRandom random = ThreadLocalRandom.current();
    return enter(new Request(new UUID(random.nextLong(), random.nextLong()).toString(), values));
  }

  @Override
  @Nullable String currentId() {
    Request request = CURRENT.get();
    return request == null ? null : request.id();
  }

  @Override
  String field(int index) {
    return requireNonNull(CURRENT.get()).values()[index];
  }

  @Override
  Runnable wrap(Runnable task) {
    Request request = CURRENT.get();
    return () -> {
      try (Restore scope = enter(request)) {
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
                headers.put(KEY, currentId());
                if (!fields.isEmpty()) {
                  headers.put(BAGGAGE_KEY, baggage());
                }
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
            Request request =
                received(headers.get(KEY), fields.isEmpty() ? null : headers.get(BAGGAGE_KEY));
            return new SimpleForwardingServerCallListener<>(next.startCall(call, headers)) {
              @Override
              public void onHalfClose() {
                try (Restore scope = enter(request)) {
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
          record.headers().add(HEADER, requireNonNull(currentId()).getBytes(UTF_8));
          if (!fields.isEmpty()) {
            record.headers().add(BAGGAGE, baggage().getBytes(UTF_8));
          }
          return record;
        });
  }

  @Override
  void consume(ConsumerRecords<String, String> records, Runnable handler) {
    for (var record : records) {
      String baggage = fields.isEmpty() ? null : text(record, BAGGAGE);
      try (Restore scope = enter(received(text(record, HEADER), baggage))) {
        handler.run();
      }
    }
  }

  private static String text(ConsumerRecord<?, ?> record, String header) {
    return new String(record.headers().lastHeader(header).value(), UTF_8);
  }

  @Override
  jakarta.servlet.Filter servletFilter() {
    return (request, response, chain) -> {
      try (Restore scope =
          enter(received(((HttpServletRequest) request).getHeader(HEADER), null))) {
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
        String id = requireNonNull(currentId());
        Map<String, Object> headers =
            fields.isEmpty() ? Map.of(HEADER, id) : Map.of(HEADER, id, BAGGAGE, baggage());
        call.publish(properties.builder().headers(headers).build());
      }

      @Override
      public com.rabbitmq.client.Consumer basicConsume(
          String queue, String tag, com.rabbitmq.client.Consumer consumer) {
        return new DefaultConsumer(null) {
          @Override
          public void handleDelivery(
              String consumerTag, Envelope envelope, BasicProperties properties, byte[] body)
              throws IOException {
            Map<String, Object> headers = properties.getHeaders();
            String baggage = fields.isEmpty() ? null : String.valueOf(headers.get(BAGGAGE));
            try (Restore scope = enter(received(String.valueOf(headers.get(HEADER)), baggage))) {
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
