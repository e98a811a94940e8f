package dev.throughline.grpc;

import static dev.throughline.fixtures.Patience.await;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.throughline.fixtures.Seen;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Makes one call, and writes down what each end saw of it. */
final class Transcript {
  private static final Metadata.Key<String> OTHER = Wire.key("other");
  private static final Metadata.Key<byte[]> BINARY =
      Metadata.Key.of("other-bin", Metadata.BINARY_BYTE_MARSHALLER);

  interface Handler {
    void halfClosed(ServerCall<String, String> call);
  }

  final Wire wire;
  final Channel channel;
  final Seen server = new Seen();
  final Seen client = new Seen();
  final Set<String> ids = ConcurrentHashMap.newKeySet();

  private final AtomicInteger openOnServer = new AtomicInteger();
  private final CompletableFuture<Status> closed = new CompletableFuture<>();

  Transcript(Wire wire, Channel channel) {
    this.wire = wire;
    this.channel = channel;
  }

  void serve(Handler handler) {
    for (var method : List.of(Wire.UNARY, Wire.SERVER_STREAM, Wire.BIDI)) {
      wire.serve(method, (call, headers) -> accept(call, headers, handler));
    }
  }

  private ServerCall.Listener<String> accept(
      ServerCall<String, String> call, Metadata headers, Handler handler) {
    openOnServer.incrementAndGet();
    server.note(call.getSecurityLevel() + " " + describe(headers));
    call.request(10);
    return new ServerCall.Listener<>() {
      @Override
      public void onMessage(String message) {
        server.note("got " + message);
      }

      @Override
      public void onHalfClose() {
        ids.add(Seen.id());
        server.note("half-closed");
        handler.halfClosed(call);
      }

      @Override
      public void onCancel() {
        server.note("cancelled " + call.isCancelled());
        openOnServer.decrementAndGet();
      }

      @Override
      public void onComplete() {
        server.note("complete");
        openOnServer.decrementAndGet();
      }
    };
  }

  ClientCall.Listener<String> listener() {
    return new ClientCall.Listener<>() {
      @Override
      public void onHeaders(Metadata headers) {
        client.note(describe(headers));
      }

      @Override
      public void onMessage(String message) {
        client.note("got " + message);
        if (message.equals("poison")) {
          throw new IllegalArgumentException(message);
        }
      }

      @Override
      public void onClose(Status status, Metadata trailers) {
        ids.add(Seen.id());
        // A deadline's description holds times and ports.
        client.note(
            status.getCode() == Status.Code.DEADLINE_EXCEEDED
                ? status.getCode()
                : status.getCode() + " " + status.getDescription() + " " + describe(trailers));
        client.note("cause " + status.getCause());
        closed.complete(status);
      }
    };
  }

  ClientCall<String, String> start(
      MethodDescriptor<String, String> method, CallOptions options, String... messages) {
    ClientCall<String, String> call = channel.newCall(method, options);
    call.start(listener(), metadata());
    call.request(10);
    Stream.of(messages).forEach(call::sendMessage);
    call.halfClose();
    return call;
  }

  ClientCall<String, String> call(
      MethodDescriptor<String, String> method, CallOptions options, String... messages) {
    ClientCall<String, String> call = start(method, options, messages);
    awaitBothEnds();
    return call;
  }

  void awaitBothEnds() {
    await().pollInterval(5, MILLISECONDS).until(() -> closed.isDone() && openOnServer.get() == 0);
  }

  static Metadata metadata() {
    Metadata metadata = new Metadata();
    metadata.put(OTHER, "1");
    metadata.put(BINARY, new byte[] {0, -1});
    metadata.put(OTHER, "2");
    return metadata;
  }

  /** Everything but our own header and the time left. */
  private static String describe(Metadata metadata) {
    Map<String, List<String>> values = new TreeMap<>();
    for (String name : metadata.keys()) {
      List<String> found = new ArrayList<>();
      if (name.equals(BINARY.name())) {
        metadata.getAll(BINARY).forEach(bytes -> found.add(Arrays.toString(bytes)));
      } else if (!name.startsWith(":")) {
        metadata.getAll(Wire.key(name)).forEach(found::add);
      }
      values.put(name, found);
    }
    values.keySet().removeAll(Set.of(Wire.ID.name(), "grpc-timeout"));
    return values.toString();
  }
}
