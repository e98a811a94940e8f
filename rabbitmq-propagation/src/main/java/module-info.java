/** Hooks that carry the id through RabbitMQ's three Java clients. */
// The clients have names, but no descriptors.
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"})
module dev.throughline.rabbitmq {
  // Not static: programs of 0.1.0 read this client through us, without naming it.
  requires transitive com.rabbitmq.client;
  requires transitive dev.throughline;
  requires org.slf4j;
  requires static com.google.errorprone.annotations;
  requires static com.rabbitmq.client.amqp;
  requires static com.rabbitmq.stream;
  requires static org.apache.qpid.proton.j;
  requires static org.jspecify;

  exports dev.throughline.rabbitmq;

  // For the starter, which may be on the class path.
  opens dev.throughline.rabbitmq.internal.amqp10;
  opens dev.throughline.rabbitmq.internal.stream;
}
