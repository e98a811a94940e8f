package dev.throughline.rabbitmq.internal.stream;

import com.rabbitmq.stream.Codec;
import com.rabbitmq.stream.EnvironmentBuilder;
import com.rabbitmq.stream.ObservationCollector;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.internal.foreign.Name;
import dev.throughline.internal.warnings.Warnings;
import dev.throughline.rabbitmq.internal.foreign.RabbitNames;
import org.jspecify.annotations.Nullable;

/** Puts the codec and the collector on an environment's builder. */
public final class StreamHooks {
  private StreamHooks() {}

  /** Keeps the builder's codec, inside ours. */
  public static void install(
      EnvironmentBuilder builder, StreamMessages messages, ObservationCollector<?> other) {
    Adapters.inUse("rabbitmq", "RabbitStreamTrace.install");
    Codec codec = codecOf(builder);
    if (codec != null) {
      builder.codec(StampingCodec.around(codec, messages));
    }
    builder.observationCollector(new StreamCollector<>(messages, other, () -> checkCodec(builder)));
  }

  private static void checkCodec(EnvironmentBuilder builder) {
    Codec codec = codecOf(builder);
    if (codec != null && !StampingCodec.isOurs(codec)) {
      Warnings.warn(
          "A codec was set after RabbitStreamTrace.install, so messages are sent without the id."
              + " Set it before, or use RabbitStreamTrace.wrap(producer)",
          null);
    }
  }

  /**
   * The builder has no getter, and the class of the default differs between versions. Returns null,
   * after a warning, if the codec cannot be read.
   */
  private static @Nullable Codec codecOf(EnvironmentBuilder builder) {
    try {
      if (!RabbitNames.CODECS.works()) {
        return null;
      }
      if (RabbitNames.BUILDER.type().isInstance(builder)) {
        Object codec = RabbitNames.CODEC.get(RabbitNames.PARAMETERS.get(builder));
        return (Codec) (codec != null ? codec : RabbitNames.DEFAULT_CODEC.get(null));
      }
      Warnings.warn("A stream builder is not the client's own, so its messages have no id", null);
    } catch (Name.Missing | ClassCastException e) {
      RabbitNames.CODEC.failed(e);
    }
    return null;
  }
}
