module app {
  requires dev.throughline.grpc;
  requires dev.throughline.kafka;
  requires dev.throughline.rabbitmq;
  // For gRPC, whose jars cannot say what they need.
  requires com.google.common;
  requires com.google.common.util.concurrent.internal;
  requires jdk.unsupported;
}
