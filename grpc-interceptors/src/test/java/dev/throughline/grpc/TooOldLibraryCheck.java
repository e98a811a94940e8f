package dev.throughline.grpc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.fixtures.Hops;
import dev.throughline.fixtures.Seen;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.Status;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Run by the matrix alone, on grpc-java 1.0. */
class TooOldLibraryCheck {

  @Test
  void aHopIsHeardWithoutTheClientsAddress() {
    Hops hops = new Hops();
    Metadata headers = new Metadata();
    MetadataCarrier.INSTANCE.set(headers, "x-request-id", "r1");
    List<String> seen = new ArrayList<>();

    new TraceServerInterceptor(hops.config())
        .interceptCall(
            new SilentCall(),
            headers,
            (call, unused) -> {
              seen.add(Seen.id());
              return new ServerCall.Listener<>() {};
            })
        .onCancel();

    assertThat(seen).containsExactly("r1");
    assertThat(hops.ended())
        .singleElement()
        .satisfies(hop -> assertThat(hop.details()).doesNotContainKey("clientAddress"));
  }

  /** In place of a server, whose builders this suite cannot call in both 1.0 and today's form. */
  private static final class SilentCall extends ServerCall<InputStream, InputStream>
      implements MethodDescriptor.Marshaller<InputStream> {
    @Override
    @SuppressWarnings("deprecation") // 1.0 has no builder.
    public MethodDescriptor<InputStream, InputStream> getMethodDescriptor() {
      return MethodDescriptor.create(MethodDescriptor.MethodType.UNARY, "a/b", this, this);
    }

    @Override
    public InputStream stream(InputStream value) {
      return value;
    }

    @Override
    public InputStream parse(InputStream stream) {
      return stream;
    }

    @Override
    public void request(int messages) {}

    @Override
    public void sendHeaders(Metadata headers) {}

    @Override
    public void sendMessage(InputStream message) {}

    @Override
    public void close(Status status, Metadata trailers) {}

    @Override
    public boolean isCancelled() {
      return false;
    }
  }
}
