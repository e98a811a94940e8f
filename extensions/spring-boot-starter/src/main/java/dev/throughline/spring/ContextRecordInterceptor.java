package dev.throughline.spring;

import dev.throughline.Hop;
import dev.throughline.Scope;
import dev.throughline.kafka.KafkaTrace;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.springframework.kafka.listener.RecordInterceptor;

/** Keeps a record's context from before the user's interceptor until after the error handler. */
final class ContextRecordInterceptor<K, V> implements RecordInterceptor<K, V> {
  private record InHand(Hop hop, Scope scope) {}

  // A container's consumer threads share one interceptor.
  private static final ThreadLocal<@Nullable InHand> IN_HAND = new ThreadLocal<>();

  private final RecordInterceptor<K, V> own;

  ContextRecordInterceptor(RecordInterceptor<K, V> own) {
    this.own = own;
  }

  @Override
  @SuppressWarnings("MustBeClosedChecker") // release() closes it.
  public @Nullable ConsumerRecord<K, V> intercept(
      ConsumerRecord<K, V> record, Consumer<K, V> consumer) {
    release();
    Hop hop = KafkaTrace.receive(record);
    IN_HAND.set(new InHand(hop, hop.open()));
    ConsumerRecord<K, V> result = null;
    try {
      result = own.intercept(record, consumer);
      return result;
    } finally {
      if (result == null) {
        release(); // The record is skipped, and afterRecord may never come.
      }
    }
  }

  @Override
  public void success(ConsumerRecord<K, V> record, Consumer<K, V> consumer) {
    end(Hop.Outcome.OK, null);
    own.success(record, consumer);
  }

  @Override
  public void failure(ConsumerRecord<K, V> record, Exception failure, Consumer<K, V> consumer) {
    end(Hop.Outcome.FAILED, failure);
    own.failure(record, failure, consumer);
  }

  @Override
  public void afterRecord(ConsumerRecord<K, V> record, Consumer<K, V> consumer) {
    try {
      own.afterRecord(record, consumer);
    } finally {
      release();
    }
  }

  @Override
  public void setupThreadState(Consumer<?, ?> consumer) {
    own.setupThreadState(consumer);
  }

  /** Spring skips {@code afterRecord} after an Error, but always calls this. */
  @Override
  public void clearThreadState(Consumer<?, ?> consumer) {
    release();
    own.clearThreadState(consumer);
  }

  private static void end(Hop.Outcome outcome, @Nullable Exception failure) {
    InHand inHand = IN_HAND.get();
    if (inHand != null) {
      inHand.hop().end(outcome, null, failure);
    }
  }

  private static void release() {
    InHand inHand = IN_HAND.get();
    if (inHand != null) {
      IN_HAND.set(null);
      inHand.scope().close();
    }
  }
}
