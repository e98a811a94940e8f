package dev.throughline.agent.internal.foreign;

import dev.throughline.internal.foreign.Name;
import dev.throughline.internal.foreign.Part;
import dev.throughline.internal.foreign.Register;

/** The fields that hold what an application has set on a library, which has no getters for them. */
public final class InstallerNames {
  public static final Register REGISTER = new Register(InstallerNames.class);

  private static final String GRPC = "io.grpc.internal.";
  private static final String COLLECTOR = "observationCollector";
  private static final String FACTORY = "com.rabbitmq.client.ConnectionFactory";
  private static final String SPRING = "org.springframework.amqp.core.Message";

  public static final Part CHANNELS =
      REGISTER.part("gRPC", "io.grpc.ManagedChannel", "the agent gives calls no id");
  public static final Name CHANNEL_INTERCEPTORS =
      CHANNELS.type(GRPC + "ManagedChannelImplBuilder").field("interceptors");

  public static final Part SERVERS =
      REGISTER.part("gRPC", "io.grpc.Server", "the agent gives handlers no id");
  private static final Name SERVER = SERVERS.type(GRPC + "ServerImplBuilder");
  public static final Name SERVER_INTERCEPTORS = SERVER.field("interceptors");
  public static final Name REGISTRY = SERVER.field("registryBuilder");
  public static final Name SERVICES =
      SERVERS.type(GRPC + "InternalHandlerRegistry$Builder").field("services");
  public static final Name INTERCEPTED =
      SERVERS.type("io.grpc.ServerInterceptors$InterceptCallHandler");
  public static final Name INTERCEPTOR = INTERCEPTED.field("interceptor");
  public static final Name NEXT_HANDLER = INTERCEPTED.field("callHandler");

  public static final Part CONNECTIONS = rabbit("AMQP 0-9-1", FACTORY);
  public static final Name FACTORY_COLLECTOR = CONNECTIONS.type(FACTORY).field(COLLECTOR);

  public static final Part AMQP = rabbit("AMQP 1.0", "com.rabbitmq.client.amqp.Environment");
  public static final Name AMQP_COLLECTOR =
      AMQP.type("com.rabbitmq.client.amqp.impl.AmqpEnvironmentBuilder").field(COLLECTOR);

  public static final Part STREAMS = rabbit("stream", "com.rabbitmq.stream.Environment");
  public static final Name STREAM_COLLECTOR =
      STREAMS.type("com.rabbitmq.stream.impl.StreamEnvironmentBuilder").field(COLLECTOR);

  public static final Part LISTENERS =
      REGISTER.part("Spring AMQP", SPRING, "the agent gives listeners no id");
  public static final Name PROPERTIES = LISTENERS.type(SPRING).field("messageProperties");
  public static final Name HEADERS = LISTENERS.type(SPRING + "Properties").field("headers");

  public static final Part POLLS =
      REGISTER.part(
          "Kafka", "org.apache.kafka.clients.consumer.Consumer", "an empty poll ends no loop's id");
  public static final Name LOOPS =
      POLLS.type("dev.throughline.kafka.TraceConsumerInterceptor").field("loops");

  private InstallerNames() {}

  private static Part rabbit(String client, String marker) {
    return REGISTER.part(
        "RabbitMQ's " + client + " client", marker, "the agent gives its messages no id");
  }
}
