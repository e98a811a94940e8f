/** gRPC server and client interceptors that carry the id. */
// grpc-api has a name, but no descriptor.
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"})
module dev.throughline.grpc {
  requires transitive dev.throughline;
  requires transitive io.grpc;
  requires org.slf4j;
  requires static org.jspecify;

  exports dev.throughline.grpc;
}
