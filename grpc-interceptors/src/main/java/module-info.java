/** gRPC server and client interceptors that carry the id. */
// grpc-api has a name, but no descriptor.
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"})
module dev.throughline.grpc {
  requires transitive dev.throughline;
  requires transitive io.grpc;
  requires org.slf4j;
  requires static org.jspecify;

  exports dev.throughline.grpc;

  // For the starter, which no "exports to" can name while it is on the class path.
  opens dev.throughline.grpc.internal.handover;
}
