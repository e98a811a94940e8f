/** Kafka interceptors, wrappers and a Streams hook that carry the id. */
// Kafka's jars have no descriptor, and take their module names from their file names.
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"})
module dev.throughline.kafka {
  requires transitive dev.throughline;
  requires transitive kafka.clients;
  requires org.slf4j;
  requires static camel.api;
  requires static camel.support;
  requires static com.google.errorprone.annotations;
  requires static kafka.streams;
  requires static org.jspecify;
  requires static spring.kafka;

  exports dev.throughline.kafka;
}
