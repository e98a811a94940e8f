package dev.throughline.agent.internal.hooks;

import static dev.throughline.agent.internal.rewriting.Site.Kind.ARGUMENT;
import static dev.throughline.agent.internal.rewriting.Site.Kind.AROUND;
import static dev.throughline.agent.internal.rewriting.Site.Kind.ENTRY;
import static dev.throughline.agent.internal.rewriting.Site.Kind.EXIT;
import static dev.throughline.agent.internal.rewriting.Site.Kind.RESULT;
import static dev.throughline.agent.internal.rewriting.Site.at;
import static dev.throughline.agent.internal.rewriting.Value.OWNER;
import static dev.throughline.agent.internal.rewriting.Value.SELF;

import dev.throughline.agent.internal.rewriting.Hook;
import dev.throughline.agent.internal.rewriting.Site;
import dev.throughline.agent.internal.rewriting.Value;
import dev.throughline.agent.internal.rewriting.Value.Argument;
import dev.throughline.agent.internal.rewriting.Value.Text;
import dev.throughline.agent.internal.runtime.Transports;
import dev.throughline.agent.internal.settings.Part;
import java.util.List;

/** Where a library's server, client or connection is made, and which installer is then called. */
public final class TransportHooks {
  private static final String NO_ID = "messages have no id";
  private static final String NO_ID_IN = "handlers have no id";
  private static final String NO_ID_OUT = "calls are sent without the id";

  private TransportHooks() {}

  /** Each is tried as its class loads. */
  public static List<Hook> of(Part part) {
    return switch (part) {
      case THREADS -> List.of();
      case GRPC ->
          List.of(
              new Hook(
                      "gRPC servers",
                      prepares("io.grpc.internal.ServerImplBuilder", "build()", "Grpc.server"))
                  .in("io.grpc.Server", NO_ID_IN),
              new Hook(
                      "gRPC channels",
                      prepares(
                          "io.grpc.internal.ManagedChannelImplBuilder", "build()", "Grpc.channel"))
                  .in("io.grpc.ManagedChannel", NO_ID_OUT));
      case KAFKA -> List.of(kafka().in("org.apache.kafka.clients.CommonClientConfigs", NO_ID));
      case RABBITMQ ->
          List.of(
              new Hook(
                      "RabbitMQ's AMQP 0-9-1 connections",
                      prepares(
                          "com.rabbitmq.client.ConnectionFactory",
                          "newConnection(Ljava/util/concurrent/ExecutorService;Lcom/rabbitmq/client/AddressResolver;Ljava/lang/String;)",
                          "Rabbit.factory"))
                  .in("com.rabbitmq.client.Connection", NO_ID),
              new Hook(
                      "RabbitMQ's AMQP 1.0 environments",
                      prepares(
                          "com.rabbitmq.client.amqp.impl.AmqpEnvironmentBuilder",
                          "build()",
                          "RabbitAmqp.builder"))
                  .in("com.rabbitmq.client.amqp.Environment", NO_ID),
              new Hook(
                      "RabbitMQ's stream environments",
                      prepares(
                          "com.rabbitmq.stream.impl.StreamEnvironmentBuilder",
                          "build()",
                          "RabbitStream.builder"))
                  .in("com.rabbitmq.stream.Environment", NO_ID),
              new Hook(
                      "Spring's RabbitMQ listeners",
                      at(
                              AROUND,
                              "org.springframework.amqp.rabbit.listener.AbstractMessageListenerContainer",
                              "executeListener(Lcom/rabbitmq/client/Channel;L")
                          .calls(
                              Transports.class,
                              "enter",
                              new Text("Rabbit.springListener"),
                              OWNER,
                              new Argument(1)))
                  .in(
                      "org.springframework.amqp.rabbit.listener.MessageListenerContainer",
                      NO_ID_IN));
      case SERVLET ->
          List.of(
              new Hook(
                      "Tomcat",
                      prepares(
                          "org.apache.catalina.core.StandardContext",
                          "filterStart()",
                          "Tomcat.context"))
                  .in("org.apache.catalina.Context", NO_ID_IN),
              jetty("org.eclipse.jetty.servlet"),
              jetty("org.eclipse.jetty.ee9.servlet"),
              jetty("org.eclipse.jetty.ee10.servlet"),
              jetty("org.eclipse.jetty.ee11.servlet"),
              new Hook(
                      "the JDK's HttpServer",
                      amends(
                          "sun.net.httpserver.ServerImpl",
                          "createContext(",
                          "JdkServer.context",
                          SELF))
                  .in("com.sun.net.httpserver.HttpServer", NO_ID_IN));
      case HTTP_CLIENT ->
          List.of(
              new Hook(
                      "the JDK's HttpClient, for the hosts in throughline.hosts",
                      amends(
                          "jdk.internal.net.http.HttpClientBuilderImpl",
                          "build()",
                          "JdkClient.built",
                          SELF))
                  .in("java.net.http.HttpClient", NO_ID_OUT));
    };
  }

  private static Hook kafka() {
    String consumer = "org.apache.kafka.clients.consumer.KafkaConsumer";
    String commit = "Lorg/apache/kafka/clients/consumer/OffsetCommitCallback;)";
    return new Hook(
        "Kafka producers and consumers",
        amends(
            "org.apache.kafka.common.config.AbstractConfig",
            "getConfiguredInstances(Ljava/lang/String;Ljava/lang/Class;Ljava/util/Map;)",
            "Kafka.plugIns",
            new Argument(1)),
        at(EXIT, consumer, "<init>(")
            .calls(Transports.class, "prepare", new Text("Kafka.consumerMade"), OWNER, SELF),
        prepares(consumer, "poll(", "Kafka.polls"),
        prepares(consumer, "seek", "Kafka.seeks"),
        callback(consumer, "commitAsync(" + commit, 0, "Kafka.commitCallback"),
        callback(consumer, "commitAsync(Ljava/util/Map;" + commit, 1, "Kafka.commitCallback"),
        callback(
            "org.apache.kafka.clients.producer.KafkaProducer",
            "send(Lorg/apache/kafka/clients/producer/ProducerRecord;L",
            1,
            "Kafka.sendCallback"));
  }

  private static Site callback(String owner, String method, int argument, String step) {
    return at(ARGUMENT, owner, method)
        .calls(Transports.class, "replace", new Argument(argument), new Text(step), OWNER);
  }

  private static Hook jetty(String edition) {
    return new Hook(
            "Jetty's servlets in " + edition,
            prepares(edition + ".ServletHandler", "initialize()", "Jetty.handler"))
        .in(edition + ".ServletHolder", NO_ID_IN);
  }

  private static Site prepares(String owner, String method, String step) {
    return at(ENTRY, owner, method).calls(Transports.class, "prepare", new Text(step), OWNER, SELF);
  }

  private static Site amends(String owner, String method, String step, Value detail) {
    return at(RESULT, owner, method)
        .calls(Transports.class, "amend", new Text(step), OWNER, SELF, detail);
  }
}
