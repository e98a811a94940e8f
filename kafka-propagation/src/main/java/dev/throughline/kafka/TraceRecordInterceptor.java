package dev.throughline.kafka;

import static java.util.Objects.requireNonNull;

import dev.throughline.Hop;
import dev.throughline.Scope;
import dev.throughline.internal.diagnostics.Adapters;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.springframework.kafka.listener.RecordInterceptor;

/**
 * Runs a Spring Kafka record listener, and then its error handler, in the record's context. Give it
 * to {@code setRecordInterceptor} of a container or its factory; the Spring Boot starter makes it
 * unnecessary. Thread-safe.
 *
 * @param <K> the records' key type
 * @param <V> the records' value type
 */
public final class TraceRecordInterceptor<K, V> implements RecordInterceptor<K, V> {
  private record Delivery(Hop hop, Scope scope) {}

  // A container's consumer threads share one interceptor.
  private static final ThreadLocal<@Nullable Delivery> DELIVERY = new ThreadLocal<>();

  private final RecordInterceptor<K, V> own;

  /** For a container that has no other interceptor. */
  public TraceRecordInterceptor() {
    this((record, consumer) -> record);
  }

  /** Calls the application's own interceptor too, in the record's context. */
  public TraceRecordInterceptor(RecordInterceptor<K, V> own) {
    Adapters.inUse("kafka", "TraceRecordInterceptor");
    this.own = requireNonNull(own, "own");
  }

  @Override
  @SuppressWarnings("MustBeClosedChecker") // release() closes it.
  public @Nullable ConsumerRecord<K, V> intercept(
      ConsumerRecord<K, V> record, Consumer<K, V> consumer) {
    release();
    Hop hop = KafkaTrace.receive(record);
    DELIVERY.set(new Delivery(hop, hop.open()));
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
    Delivery current = DELIVERY.get();
    if (current != null) {
      current.hop().end(outcome, null, failure);
    }
  }

  private static void release() {
    Delivery current = DELIVERY.get();
    if (current != null) {
      DELIVERY.set(null);
      current.scope().close();
    }
  }
}
