package dev.throughline.rabbitmq.internal.stream;

import static java.util.Objects.requireNonNull;

import com.rabbitmq.stream.Codec;
import com.rabbitmq.stream.Message;
import dev.throughline.internal.forwarding.Forwarder;
import dev.throughline.internal.warnings.Warnings;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.jspecify.annotations.Nullable;

/**
 * Adds the id as a message is encoded, which the client begins on the sender's thread.
 *
 * <p>The collector's hook cannot do this. It can only annotate the caller's object, which the
 * default codec reads later and on another thread, when a second send may have changed it.
 */
public final class StampingCodec extends Forwarder {
  private final Codec codec;
  private final StreamMessages messages;

  private StampingCodec(Codec codec, StreamMessages messages) {
    super(codec);
    this.codec = codec;
    this.messages = messages;
  }

  /** Takes the place of an earlier one of ours. */
  public static Codec around(Codec codec, StreamMessages messages) {
    Codec own = isOurs(codec) ? ((StampingCodec) Proxy.getInvocationHandler(codec)).codec : codec;
    return (Codec) new StampingCodec(own, messages).implementing(Codec.class);
  }

  /** Tells whether {@link #around} made it. */
  public static boolean isOurs(Codec codec) {
    return isBehind(codec, StampingCodec.class);
  }

  @Override
  protected @Nullable Object handle(Method method, @Nullable Object[] args) throws Throwable {
    return method.getName().equals("encode")
        ? encode((Message) requireNonNull(args[0]))
        : forward(method, args);
  }

  private Codec.EncodedMessage encode(Message message) {
    try {
      return codec.encode(messages.stamp(message));
    } catch (RuntimeException refused) {
      // If the message itself is at fault, this throws what the caller would have had without us.
      Codec.EncodedMessage bare = codec.encode(message);
      Warnings.warn("A stream's codec takes only its own messages, so they have no id", refused);
      return bare;
    }
  }
}
