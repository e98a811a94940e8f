package dev.throughline.rabbitmq.internal.foreign;

import dev.throughline.internal.foreign.Name;
import dev.throughline.internal.foreign.Part;
import dev.throughline.internal.foreign.Register;
import java.util.List;

/** This module's register. The AMQP 0-9-1 client needs no entry. */
public final class RabbitNames {
  public static final Register REGISTER = new Register(RabbitNames.class);

  private static final String AMQP = "com.rabbitmq.client.amqp.";
  private static final String SHADED = "com.rabbitmq.qpid.protonj2.";
  private static final String STREAM = "com.rabbitmq.stream.";
  private static final String QPID = STREAM + "codec.QpidProtonCodec";
  private static final String SWIFT = STREAM + "codec.SwiftMqCodec";
  private static final String SPRING = "org.springframework.amqp.rabbitmq.client.";
  private static final String NO_ID = "stream messages are sent without the id";

  public static final Part COPIES = amqp("AMQP 1.0 messages are sent without the id");
  public static final Name MESSAGE = COPIES.type(AMQP + "impl.AmqpMessage");
  public static final Name SHADED_MESSAGE = COPIES.type(SHADED + "client.Message");
  public static final Name WRAP = MESSAGE.constructor(SHADED_MESSAGE);
  public static final Name UNWRAP = MESSAGE.method("nativeMessage");
  public static final Name SETTLE_DURABILITY = MESSAGE.method("enforceDurability");

  public static final Part VALUES =
      amqp("an AMQP 1.0 header that is a symbol, bytes or an unsigned number is not read");

  static {
    for (String type :
        List.of(
            "Binary",
            "Symbol",
            "UnsignedByte",
            "UnsignedShort",
            "UnsignedInteger",
            "UnsignedLong")) {
      VALUES.type(SHADED + "types." + type);
    }
    COPIES.type(SHADED + "client.AdvancedMessage");
    COPIES.type(SHADED + "types.messaging.MessageAnnotations");
    COPIES.type(SHADED + "types.messaging.ApplicationProperties");
  }

  public static final Part RESPONDERS = amqp("a responder that throws is reported as OK");
  public static final Name RESPONDER = RESPONDERS.type(AMQP + "impl.AmqpResponder");

  public static final Part FAN_OUTS =
      stream(
          STREAM + "Codec", "outside a request, each copy in a super stream has an id of its own");
  public static final Name SUPER_PRODUCER = FAN_OUTS.type(STREAM + "impl.SuperStreamProducer");

  public static final Part BATCHES =
      REGISTER.part(
          "Spring AMQP", SPRING + "RabbitAmqpTemplate", "Spring's AMQP 1.0 listeners have no id");
  public static final Name CONTAINER =
      BATCHES.type(SPRING + "listener.RabbitAmqpListenerContainer");
  public static final Name BATCH_SIZE = CONTAINER.field("batchSize");
  public static final Name HANDLERS_CONTAINER =
      BATCHES.type(CONTAINER.text() + "$ConsumerMessageHandler").field("this$0");

  public static final Part CODECS =
      stream(STREAM + "Codec", NO_ID + ", unless the producer is wrapped");
  public static final Name BUILDER = CODECS.type(STREAM + "impl.StreamEnvironmentBuilder");
  public static final Name PARAMETERS = BUILDER.field("clientParameters");
  public static final Name CODEC =
      CODECS.type(STREAM + "impl.Client$ClientParameters").field("codec");
  public static final Name DEFAULT_CODEC = CODECS.type(STREAM + "impl.Codecs").field("DEFAULT");

  public static final Part QPID_MESSAGES = stream(QPID, NO_ID);
  public static final Name QPID_MESSAGE =
      QPID_MESSAGES.type(QPID + "$QpidProtonAmqpMessageWrapper");
  public static final Part SWIFT_MESSAGES = stream(SWIFT, NO_ID);
  public static final Name SWIFT_MESSAGE =
      SWIFT_MESSAGES.type(SWIFT + "$SwiftMqAmqpMessageWrapper");

  // A part of its own, since the field can be looked up only where Qpid's optional jar is.
  public static final Part QPID_PROPERTIES =
      stream("org.apache.qpid.proton.Proton", "with the Qpid codec, " + NO_ID);
  public static final Name QPID_CONTENT =
      QPID_PROPERTIES.type(QPID_MESSAGE.text()).field("message");

  private RabbitNames() {}

  private static Part amqp(String loss) {
    return REGISTER.part("RabbitMQ's AMQP 1.0 client", AMQP + "Message", loss);
  }

  private static Part stream(String marker, String loss) {
    return REGISTER.part("RabbitMQ's stream client", marker, loss);
  }
}
