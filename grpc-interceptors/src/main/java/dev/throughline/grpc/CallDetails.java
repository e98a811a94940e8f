package dev.throughline.grpc;

import dev.throughline.Hop;
import io.grpc.Grpc;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import java.net.InetSocketAddress;
import java.net.SocketAddress;

/** What hop listeners are told of a call besides its method. */
final class CallDetails {
  private CallDetails() {}

  static void describe(Hop hop, ServerCall<?, ?> call, Metadata headers) {
    SocketAddress peer = call.getAttributes().get(Grpc.TRANSPORT_ATTR_REMOTE_ADDR);
    if (peer instanceof InetSocketAddress address) {
      hop.detail("clientAddress", address.getHostString());
    }
    hop.detail("userAgent", MetadataCarrier.INSTANCE.get(headers, "user-agent"));
  }
}
