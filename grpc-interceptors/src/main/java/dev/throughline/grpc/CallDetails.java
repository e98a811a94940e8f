package dev.throughline.grpc;

import dev.throughline.Hop;
import dev.throughline.internal.versions.Requirement;
import io.grpc.Grpc;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import java.net.InetSocketAddress;
import java.net.SocketAddress;

/** What hop listeners are told of a call besides its method. */
final class CallDetails {
  private static final boolean HAS_PEER =
      Requirement.probe("grpc-java", "1.1", () -> Grpc.class).isMet();

  private CallDetails() {}

  static void describe(Hop hop, ServerCall<?, ?> call, Metadata headers) {
    SocketAddress peer =
        HAS_PEER ? call.getAttributes().get(Grpc.TRANSPORT_ATTR_REMOTE_ADDR) : null;
    if (peer instanceof InetSocketAddress address) {
      hop.detail("clientAddress", address.getHostString());
    }
    hop.detail("userAgent", MetadataCarrier.INSTANCE.get(headers, "user-agent"));
  }
}
