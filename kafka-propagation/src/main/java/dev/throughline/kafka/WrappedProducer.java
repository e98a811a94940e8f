package dev.throughline.kafka;

import dev.throughline.Propagator;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.internal.forwarding.Forwarder;
import dev.throughline.kafka.internal.streams.StreamsOutput;
import java.lang.reflect.Method;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** A producer that writes the id, and runs send callbacks in the sender's context. */
final class WrappedProducer extends Forwarder {
  private final Propagator<Headers> propagator;
  private final boolean settingsAreGuessed;
  private final StreamsOutput streams = new StreamsOutput();
  private volatile boolean hasInterceptor;

  /** Without settings of its own, the wrapper gives way to those of an interceptor. */
  WrappedProducer(Object producer, Propagator<Headers> propagator, boolean settingsAreGuessed) {
    super(producer);
    Adapters.inUse("kafka", "KafkaTrace.wrap(producer)");
    this.propagator = propagator;
    this.settingsAreGuessed = settingsAreGuessed;
  }

  @Override
  protected @Nullable Object handle(Method method, @Nullable Object[] args) throws Throwable {
    if (method.getName().equals("send")
        && args[0] instanceof ProducerRecord<?, ?> record
        && !streams.isChangelog(record.topic())) {
      TraceContext context = Trace.current();
      RecordCopy<?, ?> copy =
          propagator.config().excludes(record.topic()) ? null : stamp(record, context);
      args[0] = copy != null ? copy : record;
      if (args.length > 1 && args[1] instanceof Callback callback) {
        args[1] =
            (Callback)
                (metadata, failure) -> context.run(() -> callback.onCompletion(metadata, failure));
      }
      RecordCopy<?, ?> outer = RecordCopy.inWrapper(copy);
      try {
        return forward(method, args);
      } finally {
        RecordCopy.inWrapper(outer);
      }
    }
    return forward(method, args);
  }

  private RecordCopy<?, ?> stamp(ProducerRecord<?, ?> record, TraceContext context) {
    RecordCopy<?, ?> copy = new RecordCopy<>(record, record.headers());
    streams.removeRefusedId(copy.topic(), copy.headers(), context, propagator);
    Header[] before = isGuess(copy.headers(), context) ? copy.headers().toArray() : null;
    if (before != null && hasInterceptor) {
      copy.writeForNow(record, context, propagator);
    } else {
      copy.write(record, context, propagator, streams);
    }
    if (before != null) {
      copy.guessedFrom(before, () -> hasInterceptor = true);
    }
    return copy;
  }

  /** Another's id is overwritten only if it was refused, and then it must not come back. */
  private boolean isGuess(Headers headers, TraceContext context) {
    String present = settingsAreGuessed ? propagator.idOf(headers) : null;
    return settingsAreGuessed && (present == null || present.equals(context.id()));
  }
}
