package dev.throughline.rabbitmq.internal.stream;

import com.rabbitmq.stream.Codec;
import com.rabbitmq.stream.EnvironmentBuilder;
import com.rabbitmq.stream.ObservationCollector;
import dev.throughline.internal.warnings.Warnings;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/** Puts the codec and the collector on an environment's builder. */
public final class StreamHooks {
  private StreamHooks() {}

  /** Keeps the builder's codec, inside ours. */
  public static void install(
      EnvironmentBuilder builder, StreamMessages messages, ObservationCollector<?> other) {
    builder.codec(StampingCodec.around(codecOf(builder), messages));
    builder.observationCollector(new StreamCollector<>(messages, other, () -> checkCodec(builder)));
  }

  private static void checkCodec(EnvironmentBuilder builder) {
    if (!StampingCodec.isOurs(codecOf(builder))) {
      Warnings.warn(
          "A codec was set after RabbitStreamTrace.install, so messages are sent without the id."
              + " Set it before, or use RabbitStreamTrace.wrap(producer)",
          null);
    }
  }

  /** The builder has no getter, and the class of the default differs between versions. */
  private static Codec codecOf(EnvironmentBuilder builder) {
    try {
      Object parameters = read(builder.getClass().getDeclaredField("clientParameters"), builder);
      Object codec = read(parameters.getClass().getDeclaredField("codec"), parameters);
      return (Codec)
          (codec != null
              ? codec
              : read(
                  Class.forName("com.rabbitmq.stream.impl.Codecs").getDeclaredField("DEFAULT"),
                  null));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(
          "Throughline's RabbitStreamTrace cannot find the codec of this version of"
              + " com.rabbitmq:stream-client. It was tried with 1.13.1.",
          e);
    }
  }

  private static Object read(Field field, @Nullable Object owner) throws IllegalAccessException {
    field.setAccessible(true);
    return field.get(owner);
  }
}
