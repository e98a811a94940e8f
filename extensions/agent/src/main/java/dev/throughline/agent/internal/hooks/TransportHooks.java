package dev.throughline.agent.internal.hooks;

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
  private TransportHooks() {}

  /** Each is tried as its class loads. */
  public static List<Hook> of(Part part) {
    return switch (part) {
      case THREADS -> List.of();
      case GRPC ->
          List.of(
              new Hook(
                  "gRPC servers",
                  prepares("io.grpc.internal.ServerImplBuilder", "build()", "Grpc.server")),
              new Hook(
                  "gRPC channels",
                  prepares(
                      "io.grpc.internal.ManagedChannelImplBuilder", "build()", "Grpc.channel")));
      case KAFKA -> List.of(kafka());
      case RABBITMQ ->
          List.of(
              new Hook(
                  "RabbitMQ's AMQP 0-9-1 connections",
                  prepares(
                      "com.rabbitmq.client.ConnectionFactory",
                      "newConnection(Ljava/util/concurrent/ExecutorService;Lcom/rabbitmq/client/AddressResolver;Ljava/lang/String;)",
                      "Rabbit.factory")),
              new Hook(
                  "RabbitMQ's AMQP 1.0 environments",
                  prepares(
                      "com.rabbitmq.client.amqp.impl.AmqpEnvironmentBuilder",
                      "build()",
                      "RabbitAmqp.builder")),
              new Hook(
                  "RabbitMQ's stream environments",
                  prepares(
                      "com.rabbitmq.stream.impl.StreamEnvironmentBuilder",
                      "build()",
                      "RabbitStream.builder")),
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
                          new Argument(1))));
      case SERVLET ->
          List.of(
              new Hook(
                  "Tomcat",
                  prepares(
                      "org.apache.catalina.core.StandardContext",
                      "filterStart()",
                      "Tomcat.context")),
              new Hook(
                  "Jetty's servlets", jetty(""), jetty("ee9."), jetty("ee10."), jetty("ee11.")),
              new Hook(
                  "the JDK's HttpServer",
                  amends(
                      "sun.net.httpserver.ServerImpl",
                      "createContext(",
                      "JdkServer.context",
                      SELF)));
      case HTTP_CLIENT ->
          List.of(
              new Hook(
                  "the JDK's HttpClient, for the hosts in throughline.hosts",
                  amends(
                      "jdk.internal.net.http.HttpClientBuilderImpl",
                      "build()",
                      "JdkClient.built",
                      SELF)));
    };
  }

  private static Hook kafka() {
    String consumer = "org.apache.kafka.clients.consumer.KafkaConsumer";
    return new Hook(
        "Kafka producers and consumers",
        amends(
            "org.apache.kafka.common.config.AbstractConfig",
            "getConfiguredInstances(Ljava/lang/String;Ljava/lang/Class;Ljava/util/Map;)",
            "Kafka.plugIns",
            new Argument(1)),
        at(EXIT, consumer, "<init>(")
            .calls(Transports.class, "prepare", new Text("Kafka.consumerMade"), OWNER, SELF),
        prepares(consumer, "poll(", "Kafka.polls"));
  }

  private static Site jetty(String edition) {
    return prepares(
        "org.eclipse.jetty." + edition + "servlet.ServletHandler", "initialize()", "Jetty.handler");
  }

  private static Site prepares(String owner, String method, String step) {
    return at(ENTRY, owner, method).calls(Transports.class, "prepare", new Text(step), OWNER, SELF);
  }

  private static Site amends(String owner, String method, String step, Value detail) {
    return at(RESULT, owner, method)
        .calls(Transports.class, "amend", new Text(step), OWNER, SELF, detail);
  }
}
