/** The request context: ids, scopes, thread hand-off, carriers and the MDC mirror. */
@SuppressWarnings("module") // The transports are compiled after the core.
module dev.throughline {
  requires org.slf4j;
  requires static com.google.errorprone.annotations;
  requires static java.management;
  requires static org.jspecify;

  exports dev.throughline;
  exports dev.throughline.internal.diagnostics to
      dev.throughline.grpc,
      dev.throughline.kafka,
      dev.throughline.rabbitmq;
  exports dev.throughline.internal.foreign to
      dev.throughline.grpc,
      dev.throughline.kafka,
      dev.throughline.rabbitmq;
  exports dev.throughline.internal.forwarding to
      dev.throughline.kafka,
      dev.throughline.rabbitmq;
  exports dev.throughline.internal.ownership to
      dev.throughline.kafka;
  exports dev.throughline.internal.versions to
      dev.throughline.grpc,
      dev.throughline.kafka,
      dev.throughline.rabbitmq;
  exports dev.throughline.internal.warnings to
      dev.throughline.grpc,
      dev.throughline.kafka,
      dev.throughline.rabbitmq;
  exports dev.throughline.internal.wire to
      dev.throughline.grpc,
      dev.throughline.kafka,
      dev.throughline.rabbitmq;

  // Our other jars may be on the class path, which no "exports to" can name. An open package can
  // be linked from there, and an application still cannot compile against it.
  opens dev.throughline.internal.diagnostics;
  opens dev.throughline.internal.foreign;
  opens dev.throughline.internal.forwarding;
  opens dev.throughline.internal.jmx;
  opens dev.throughline.internal.request;
  opens dev.throughline.internal.settings;
  opens dev.throughline.internal.ownership;
  opens dev.throughline.internal.text;
  opens dev.throughline.internal.threads;
  opens dev.throughline.internal.versions;
  opens dev.throughline.internal.warnings;
  opens dev.throughline.internal.wire;
}
