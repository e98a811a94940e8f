package dev.throughline.spring.internal.foreign;

import dev.throughline.internal.foreign.Name;
import dev.throughline.internal.foreign.Part;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/** The foreign names behind Kafka, RabbitMQ and Spring Cloud Stream, each with what it costs. */
public final class MessagingNames {
  /**
   * How a listener adapter hands on what its method returned.
   *
   * @param result the class {@code InvocationResult}
   * @param getters what that is made from, the returned value first
   */
  public record Replies(MessagingSlot handler, Name invoke, Name result, List<Name> getters) {}

  private record Library(String name, String marker) {
    Part part(String loss) {
      return StarterNames.REGISTER.part(name, marker, loss);
    }

    MessagingSlot slot(String owner, String field, String loss) {
      Part part = part(loss);
      return MessagingSlot.of(part, part.type(owner), field);
    }
  }

  private static final String KAFKA = "org.springframework.kafka.";
  private static final String RABBIT = "org.springframework.amqp.rabbit.";
  private static final String AMQP_10 = "org.springframework.amqp.rabbitmq.client.";
  private static final String STREAM = "org.springframework.rabbit.stream.";
  private static final String BINDER = "org.springframework.cloud.stream.binder.";
  private static final String INTEGRATION = "org.springframework.integration.";
  private static final String CONTAINER = "listener.AbstractMessageListenerContainer";
  private static final String NO_ID = "the messages that it sends and receives have no id";
  private static final String LATE_REPLY =
      "ids can be wrong: the reply to a listener's future has the id of whoever completes it";

  private static final Library SPRING_KAFKA =
      new Library("Spring for Apache Kafka", KAFKA + "core.KafkaTemplate");
  public static final MessagingSlot KAFKA_CUSTOMIZER =
      SPRING_KAFKA.slot(
          KAFKA + "config.AbstractKafkaListenerContainerFactory",
          "containerCustomizer",
          "listeners that are made after start-up have no id");
  public static final MessagingSlot KAFKA_INTERCEPTOR =
      SPRING_KAFKA.slot(KAFKA + CONTAINER, "recordInterceptor", "record listeners have no id");
  public static final MessagingSlot KAFKA_REPLY_CONTAINER =
      SPRING_KAFKA.slot(
          KAFKA + "requestreply.ReplyingKafkaTemplate",
          "replyContainer",
          "the replies to a ReplyingKafkaTemplate are handled with no id");
  public static final Replies KAFKA_REPLIES =
      replies(SPRING_KAFKA, KAFKA, "handlerMethod", "result", "sendTo", "messageReturnType");
  public static final MessagingSlot SHARE_RECOVERER =
      new Library(SPRING_KAFKA.name(), KAFKA + "listener.ShareConsumerRecordRecoverer")
          .slot(
              KAFKA + "listener.AbstractShareKafkaMessageListenerContainer",
              "recordRecoverer",
              "a share container's recoverer has no id");

  /** Public, but a call to it would not link on Boot 3. */
  public static final Name SHARE_ACK_MODE =
      SHARE_RECOVERER.part().type(KAFKA + "listener.ContainerProperties").method("getShareAckMode");

  private static final Library SPRING_AMQP =
      new Library("Spring AMQP", RABBIT + "core.RabbitTemplate");
  public static final MessagingSlot RABBIT_COLLECTOR =
      new Library("amqp-client", SPRING_AMQP.marker())
          .slot(
              "com.rabbitmq.client.ConnectionFactory",
              "observationCollector",
              "messages are sent with no id");
  public static final MessagingSlot RABBIT_CHANNELS =
      SPRING_AMQP.slot(
          RABBIT + "connection.CachingConnectionFactory",
          "publisherChannelFactory",
          "return and confirm callbacks have no id");
  public static final MessagingSlot RABBIT_REPLY_CONTAINER =
      SPRING_AMQP.slot(
          RABBIT + "AsyncRabbitTemplate",
          "container",
          "replies from an AsyncRabbitTemplate's own queue are handled with no id");
  public static final MessagingSlot RABBIT_CUSTOMIZER =
      SPRING_AMQP.slot(
          RABBIT + "config.AbstractRabbitListenerContainerFactory",
          "containerCustomizer",
          "listeners that are made after start-up have no id");
  public static final MessagingSlot RABBIT_ADVICE =
      SPRING_AMQP.slot(RABBIT + CONTAINER, "adviceChain", "listeners have no id");
  public static final MessagingSlot RABBIT_EXECUTOR =
      SPRING_AMQP.slot(
          RABBIT + CONTAINER,
          "taskExecutor",
          "ids can be wrong on a container that a request starts on a wrapped executor");
  public static final MessagingSlot RABBIT_DELEGATE =
      SPRING_AMQP.slot(
          RABBIT + CONTAINER,
          "delegate",
          "a listener has no id if its factory's customizer was set after the factory was made");
  public static final Name RABBIT_READ_ADVICE =
      RABBIT_DELEGATE
          .part()
          .name(
              "initializeProxy",
              () -> method(RABBIT_DELEGATE.owner().type(), "initializeProxy", Object.class));
  public static final Replies RABBIT_REPLIES =
      replies(
          SPRING_AMQP,
          RABBIT,
          "handlerAdapter",
          "returnValue",
          "sendTo",
          "returnType",
          "bean",
          "method");

  private static final Library SPRING_AMQP_10 =
      new Library(SPRING_AMQP.name(), AMQP_10 + "RabbitAmqpTemplate");

  /** The getter's return type differs between versions. */
  public static final MessagingSlot RABBIT_LISTENER =
      SPRING_AMQP.slot(RABBIT + CONTAINER, "messageListener", LATE_REPLY);

  public static final MessagingSlot AMQP_10_LISTENER =
      SPRING_AMQP_10.slot(
          AMQP_10 + "listener.RabbitAmqpListenerContainer", "messageListener", LATE_REPLY);

  private static final Library AMQP_CLIENT =
      new Library("RabbitMQ's AMQP 1.0 client", "com.rabbitmq.client.amqp.Environment");
  public static final MessagingSlot AMQP_COLLECTOR =
      AMQP_CLIENT.slot(
          "com.rabbitmq.client.amqp.impl.AmqpEnvironment", "observationCollector", NO_ID);

  private static final Library STREAM_CLIENT =
      new Library("RabbitMQ's stream client", "com.rabbitmq.stream.Environment");
  public static final MessagingSlot STREAM_CODEC =
      STREAM_CLIENT.slot("com.rabbitmq.stream.impl.StreamEnvironment", "codec", NO_ID);
  public static final MessagingSlot STREAM_COLLECTOR =
      MessagingSlot.of(STREAM_CODEC.part(), STREAM_CODEC.owner(), "observationCollector");

  private static final String NO_BEAN = "an Environment that is no bean carries no id";
  private static final Library SPRING_STREAM =
      new Library(SPRING_AMQP.name(), STREAM + "producer.RabbitStreamOperations");

  /** The fields that lead from a bean to an environment which may be no bean. */
  public static final List<MessagingSlot> ENVIRONMENT_HOLDERS =
      List.of(
          SPRING_AMQP_10.slot(
              AMQP_10 + "SingleAmqpConnectionFactory", "connectionBuilder", NO_BEAN),
          AMQP_CLIENT.slot(
              "com.rabbitmq.client.amqp.impl.AmqpConnectionBuilder", "environment", NO_BEAN),
          SPRING_STREAM.slot(STREAM + "producer.RabbitStreamTemplate", "environment", NO_BEAN),
          SPRING_STREAM.slot(
              STREAM + "config.StreamRabbitListenerContainerFactory", "environment", NO_BEAN),
          SPRING_STREAM.slot(STREAM + "listener.StreamListenerContainer", "builder", NO_BEAN),
          STREAM_CLIENT.slot(
              "com.rabbitmq.stream.impl.StreamConsumerBuilder", "environment", NO_BEAN));

  private static final String INPUTS = "its inputs have no id";
  private static final String BATCHES = "ids can be wrong on an output that sends batches";
  private static final Library CLOUD = new Library("Spring Cloud Stream", BINDER + "Binder");
  private static final Library KAFKA_BINDER =
      new Library(CLOUD.name(), BINDER + "kafka.KafkaBindingRebalanceListener");
  private static final Library RABBIT_BINDER =
      new Library(CLOUD.name(), BINDER + "rabbit.RabbitExpressionEvaluatingInterceptor");
  public static final MessagingSlot INPUT_CUSTOMIZER =
      CLOUD.slot(BINDER + "AbstractMessageChannelBinder", "consumerCustomizer", INPUTS);
  public static final MessagingSlot OUTPUT_CUSTOMIZER =
      CLOUD.slot(BINDER + "AbstractMessageChannelBinder", "handlerCustomizer", BATCHES);
  public static final MessagingSlot KAFKA_INPUT =
      KAFKA_BINDER.slot(
          INTEGRATION + "kafka.inbound.KafkaMessageDrivenChannelAdapter",
          "messageListenerContainer",
          INPUTS);
  public static final MessagingSlot RABBIT_INPUT =
      RABBIT_BINDER.slot(
          INTEGRATION + "amqp.inbound.AmqpInboundChannelAdapter",
          "messageListenerContainer",
          INPUTS);
  public static final MessagingSlot RABBIT_OUTPUT =
      RABBIT_BINDER.slot(
          INTEGRATION + "amqp.outbound.AmqpOutboundEndpoint", "amqpTemplate", BATCHES);

  private MessagingNames() {}

  private static Replies replies(Library library, String root, String field, String... parts) {
    MessagingSlot handler =
        library.slot(root + "listener.adapter.MessagingMessageListenerAdapter", field, LATE_REPLY);
    Part part = handler.part();
    // AMQP's HandlerAdapter has changed its package, and took InvocationResult with it.
    Name adapter =
        part.name("HandlerAdapter", () -> MessagingSlot.find(handler.owner(), field).getType());
    Name result =
        part.name(
            "InvocationResult",
            () ->
                ClassUtils.forName(
                    adapter.type().getPackageName() + ".InvocationResult",
                    adapter.type().getClassLoader()));
    List<Name> getters =
        Stream.of(parts)
            .map(name -> part.name("InvocationResult." + name, () -> getter(result.type(), name)))
            .toList();
    return new Replies(handler, adapter.frame("invoke"), result, getters);
  }

  private static Method getter(Class<?> type, String name) {
    return method(type, type.isRecord() ? name : "get" + StringUtils.capitalize(name));
  }

  private static Method method(Class<?> type, String name, Class<?>... parameters) {
    return Objects.requireNonNull(ReflectionUtils.findMethod(type, name, parameters));
  }
}
