package dev.throughline.examples;

import static java.util.concurrent.TimeUnit.SECONDS;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.grpc.TraceServerInterceptor;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.MetadataUtils;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import org.slf4j.LoggerFactory;

/** Makes gRPC calls whose headers are all invalid and all different, and counts the warnings. */
final class Flood implements AutoCloseable {
  /** In every invalid value, so that one that gets through can be recognised. */
  static final String MARK = "forged";

  static final List<String> HEADERS =
      List.of("x-request-id", "x-correlation-id", "traceparent", "baggage");

  private final Map<String, Long> warnings = new ConcurrentHashMap<>();
  private final LongAdder callsWithNewId = new LongAdder();
  private final Logger log = (Logger) LoggerFactory.getLogger("dev.throughline");
  private final AppenderBase<ILoggingEvent> counter =
      new AppenderBase<>() {
        @Override
        protected void append(ILoggingEvent event) {
          warnings.merge(
              event.getFormattedMessage().replaceAll(" \\(\\d+ times.*?\\)", ""), 1L, Long::sum);
        }
      };
  private final Server server;
  private final ManagedChannel channel;

  Flood() throws IOException {
    var orders =
        new OrdersGrpc.OrdersImplBase() {
          @Override
          public void place(Order order, StreamObserver<Receipt> response) {
            if (!Trace.requireId().contains(MARK) && Trace.current().fields().isEmpty()) {
              callsWithNewId.increment();
            }
            response.onNext(Receipt.getDefaultInstance());
            response.onCompleted();
          }
        };
    server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .directExecutor()
            .addService(orders)
            .intercept(new TraceServerInterceptor(TraceConfig.builder().fields("tenant").build()))
            .build()
            .start();
    channel =
        NettyChannelBuilder.forAddress(server.getListenSockets().get(0))
            .directExecutor()
            .usePlaintext()
            .build();
    counter.start();
    log.addAppender(counter);
  }

  void send(long first, long end) {
    for (long n = first; n < end; n++) {
      String unique = MARK + n;
      String id =
          switch ((int) (n % 3)) {
            case 0 -> unique + " level=ERROR";
            case 1 -> unique + "a".repeat(1_000);
            default -> "," + unique;
          };
      var headers = new Metadata();
      for (String name : HEADERS) {
        headers.put(
            Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER),
            name.equals("baggage") ? unique + "=1,tenant=%zz" + unique : id);
      }
      OrdersGrpc.newBlockingStub(channel)
          .withInterceptors(MetadataUtils.newAttachHeadersInterceptor(headers))
          .withDeadlineAfter(60, SECONDS)
          .place(Order.getDefaultInstance());
    }
  }

  /** Returns how often each warning was logged, whatever number of events it stood for. */
  Map<String, Long> warnings() {
    return Map.copyOf(warnings);
  }

  long callsWithNewId() {
    return callsWithNewId.sum();
  }

  @Override
  public void close() {
    log.detachAppender(counter);
    channel.shutdownNow();
    server.shutdownNow();
  }
}
