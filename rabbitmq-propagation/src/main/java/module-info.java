/** A connection factory hook and a channel wrapper that carry the id through RabbitMQ. */
// amqp-client has a name, but no descriptor.
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"})
module dev.throughline.rabbitmq {
  requires transitive com.rabbitmq.client;
  requires transitive dev.throughline;
  requires org.slf4j;
  requires static com.google.errorprone.annotations;
  requires static org.jspecify;

  exports dev.throughline.rabbitmq;
}
