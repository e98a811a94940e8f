package dev.throughline.kafka;

import static java.util.Arrays.asList;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.throughline.Propagator;
import dev.throughline.Trace;
import dev.throughline.TraceConfig.OnMissingId;
import dev.throughline.TraceContext;
import dev.throughline.internal.diagnostics.Traffic;
import dev.throughline.internal.wire.Stamp;
import dev.throughline.kafka.internal.streams.StreamsOutput;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** What we write the id into, so that the caller's record can be sent again under another. */
final class RecordCopy<K, V> extends ProducerRecord<K, V> {
  /** What a wrapper is sending, in case another interceptor makes a new record of it. */
  private static final ThreadLocal<@Nullable RecordCopy<?, ?>> IN_WRAPPER = new ThreadLocal<>();

  /** Whether the next send has been counted already. A further send is a further message. */
  private boolean isCounted;

  /** The id that was made up for that send, and that a warning may have named. */
  private @Nullable String madeId;

  private @Nullable Runnable onTakenBack;
  private Header @Nullable [] beforeGuess;
  private Header @Nullable [] afterGuess;

  RecordCopy(ProducerRecord<K, V> of, Iterable<Header> headers) {
    super(of.topic(), of.partition(), of.timestamp(), of.key(), of.value(), headers);
  }

  /** Notes that default settings have just made these headers into the present ones. */
  void guessedFrom(Header[] before, Runnable onTakenBack) {
    this.onTakenBack = onTakenBack;
    beforeGuess = before;
    afterGuess = headers().toArray();
  }

  /** Copies a record for settings that are known, and so takes back what was guessed. */
  static <K, V> RecordCopy<K, V> withoutGuess(ProducerRecord<K, V> record) {
    if (record instanceof RecordCopy<K, V> ours && ours.beforeGuess != null) {
      return ours.takeBackFrom(record);
    }
    return new RecordCopy<>(record, record.headers());
  }

  /** The record for an excluded topic: the application's own, without what a wrapper guessed. */
  static <K, V> ProducerRecord<K, V> leftAlone(ProducerRecord<K, V> record) {
    RecordCopy<?, ?> earlier = record instanceof RecordCopy<?, ?> ours ? ours : IN_WRAPPER.get();
    return earlier == null || earlier.beforeGuess == null ? record : earlier.takeBackFrom(record);
  }

  private <A, B> RecordCopy<A, B> takeBackFrom(ProducerRecord<A, B> record) {
    if (onTakenBack != null) {
      onTakenBack.run();
    }
    Stamp<Header> guess = new Stamp<>(Header::key, asList(beforeGuess), asList(afterGuess));
    return new RecordCopy<>(record, guess.takeBack(asList(record.headers().toArray())));
  }

  /** Writes the id, and counts the send unless that was done for the record that this copies. */
  void write(
      ProducerRecord<?, ?> original,
      TraceContext context,
      Propagator<Headers> propagator,
      @Nullable StreamsOutput streams) {
    RecordCopy<?, ?> earlier = takeCount(original);
    boolean needsId = context.id() == null && !hasId(propagator);
    boolean fails = needsId && propagator.config().onMissingId() == OnMissingId.FAIL;
    if (needsId && streams != null && streams.isSink(topic())) {
      Traffic.runUncounted(() -> propagator.inject(context, headers()));
      if (earlier == null) {
        Traffic.of(Propagators.TRANSPORT).outsideRequest.increment();
      }
    } else if (earlier == null || fails) {
      propagator.inject(context, headers());
    } else if (needsId && earlier.madeId != null) {
      Trace.runWithId(
          earlier.madeId, () -> Traffic.runUncounted(() -> propagator.inject(headers())));
    } else {
      Traffic.runUncounted(() -> propagator.inject(context, headers()));
    }
    madeId = needsId ? propagator.idOf(headers()) : null;
    isCounted = true;
  }

  /** Writes a guess that an interceptor is known to take back, and leaves the count to that. */
  void writeForNow(
      ProducerRecord<?, ?> original, TraceContext context, Propagator<Headers> propagator) {
    isCounted = takeCount(original) != null;
    Traffic.runUncounted(() -> propagator.inject(context, headers()));
  }

  /** Notes what this thread's wrapper is sending, and returns what it was before. */
  @CanIgnoreReturnValue
  static @Nullable RecordCopy<?, ?> inWrapper(@Nullable RecordCopy<?, ?> copy) {
    RecordCopy<?, ?> before = IN_WRAPPER.get();
    IN_WRAPPER.set(copy);
    return before;
  }

  private static @Nullable RecordCopy<?, ?> takeCount(ProducerRecord<?, ?> record) {
    RecordCopy<?, ?> earlier = record instanceof RecordCopy<?, ?> ours ? ours : IN_WRAPPER.get();
    if (earlier == null || !earlier.isCounted || !earlier.topic().equals(record.topic())) {
      return null;
    }
    earlier.isCounted = false;
    return earlier;
  }

  private boolean hasId(Propagator<Headers> propagator) {
    return propagator.idOf(headers()) != null
        || Stream.concat(
                propagator.config().alsoRead().stream(), propagator.config().alsoWrite().stream())
            .anyMatch(name -> HeadersCarrier.last(headers(), name) != null);
  }
}
