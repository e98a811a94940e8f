package dev.throughline.kafka;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.MustBeClosed;
import dev.throughline.Hop;
import dev.throughline.Propagator;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.internal.forwarding.Forwarder;
import dev.throughline.kafka.internal.loops.Loop;
import dev.throughline.kafka.internal.loops.OpenLoop;
import dev.throughline.kafka.internal.loops.Poll;
import java.util.Iterator;
import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Headers;

/**
 * Explicit scopes and wrappers, for what an interceptor cannot see. Each works with or without the
 * interceptors; a record that an interceptor has read keeps the id that it gave.
 */
public final class KafkaTrace {
  private KafkaTrace() {}

  /**
   * Calls {@code handler} for each record in that record's context, and restores the thread after
   * each, also if the handler throws.
   *
   * @param records what {@code poll} returned, a part of it, or any other collection of records
   */
  public static <K, V> void forEach(
      Iterable<ConsumerRecord<K, V>> records,
      java.util.function.Consumer<? super ConsumerRecord<K, V>> handler) {
    forEach(records, Propagators.shared(), handler);
  }

  /** As {@link #forEach(Iterable, java.util.function.Consumer)}, with the given settings. */
  public static <K, V> void forEach(
      Iterable<ConsumerRecord<K, V>> records,
      TraceConfig config,
      java.util.function.Consumer<? super ConsumerRecord<K, V>> handler) {
    forEach(records, Propagators.with(config), handler);
  }

  private static <K, V> void forEach(
      Iterable<ConsumerRecord<K, V>> records,
      Propagator<Headers> propagator,
      java.util.function.Consumer<? super ConsumerRecord<K, V>> handler) {
    requireNonNull(handler, "handler");
    Iterator<ConsumerRecord<K, V>> each = records.iterator();
    if (each instanceof Loop<K, V> polled) {
      polled.handleEach(handler);
    } else {
      each.forEachRemaining(record -> hopOf(record, propagator).run(() -> handler.accept(record)));
    }
  }

  /**
   * Enters a record's context, on any thread. Inside a plain loop that is at this record, the new
   * scope takes the place of the loop's, so that closing it leaves nothing behind.
   */
  @MustBeClosed
  public static Scope open(ConsumerRecord<?, ?> record) {
    return hopOf(record, Propagators.shared()).open();
  }

  /** As {@link #open(ConsumerRecord)}, with the given settings. */
  @MustBeClosed
  public static Scope open(ConsumerRecord<?, ?> record, TraceConfig config) {
    return hopOf(record, Propagators.with(config)).open();
  }

  /**
   * Enters the context of a record that a framework has taken apart, as Kafka Connect and Flink do.
   * Without a valid id in the headers, each call makes a new one.
   *
   * @param headers by name, in any letter case; values other than text and UTF-8 bytes are ignored
   * @since 0.3.0
   */
  @MustBeClosed
  public static Scope open(String topic, Map<String, ?> headers) {
    return Propagators.shared().receive(HeadersCarrier.from(headers), topic).open();
  }

  /**
   * As {@link #open(String, Map)}, with the given settings.
   *
   * @since 0.3.0
   */
  @MustBeClosed
  public static Scope open(String topic, Map<String, ?> headers, TraceConfig config) {
    return Propagators.with(config).receive(HeadersCarrier.from(headers), topic).open();
  }

  /**
   * Returns a record's hop, for a framework that calls the handlers itself and so can tell
   * listeners how each ended. It has not started.
   */
  public static Hop receive(ConsumerRecord<?, ?> record) {
    return hopOf(record, Propagators.shared());
  }

  /**
   * Returns a copy of a record with the current id and travelling fields, for a framework that will
   * send it from another thread. A valid id that is already on the record stays.
   */
  public static <K, V> ProducerRecord<K, V> stamp(ProducerRecord<K, V> record) {
    return stamp(record, Propagators.shared());
  }

  /** As {@link #stamp(ProducerRecord)}, with the given settings. */
  public static <K, V> ProducerRecord<K, V> stamp(ProducerRecord<K, V> record, TraceConfig config) {
    return stamp(record, Propagators.with(config));
  }

  private static <K, V> ProducerRecord<K, V> stamp(
      ProducerRecord<K, V> record, Propagator<Headers> propagator) {
    if (propagator.config().excludes(record.topic())) {
      return new RecordCopy<>(record, record.headers());
    }
    RecordCopy<K, V> copy = RecordCopy.withoutGuess(record);
    copy.write(record, Trace.current(), propagator, null);
    return copy;
  }

  /**
   * Returns a consumer whose batches behave as with {@link TraceConsumerInterceptor}, and which
   * ends a scope left by a {@code break} as soon as the next poll begins, even an empty one. A poll
   * from the loop's body, while the record's partition is paused, ends nothing. Its commit
   * callbacks run in the committer's context.
   */
  public static <K, V> Consumer<K, V> wrap(Consumer<K, V> consumer) {
    return wrap(consumer, Propagators.withDefaults());
  }

  /** As {@link #wrap(Consumer)}, with settings for a consumer that has no interceptor. */
  public static <K, V> Consumer<K, V> wrap(Consumer<K, V> consumer, TraceConfig config) {
    return wrap(consumer, Propagators.with(config));
  }

  @SuppressWarnings("unchecked") // The proxy forwards to a Consumer<K, V>.
  private static <K, V> Consumer<K, V> wrap(
      Consumer<K, V> consumer, Propagator<Headers> propagator) {
    return Forwarder.isBehind(consumer, WrappedConsumer.class)
        ? consumer
        : (Consumer<K, V>) new WrappedConsumer(consumer, propagator).implementing(Consumer.class);
  }

  /** Returns a producer that writes the id, and runs send callbacks in the sender's context. */
  public static <K, V> Producer<K, V> wrap(Producer<K, V> producer) {
    return wrap(producer, new WrappedProducer(producer, Propagators.withDefaults(), true));
  }

  /** As {@link #wrap(Producer)}, with the given settings. */
  public static <K, V> Producer<K, V> wrap(Producer<K, V> producer, TraceConfig config) {
    return wrap(producer, new WrappedProducer(producer, Propagators.with(config), false));
  }

  @SuppressWarnings("unchecked") // The proxy forwards to a Producer<K, V>.
  private static <K, V> Producer<K, V> wrap(Producer<K, V> producer, WrappedProducer wrapper) {
    return Forwarder.isBehind(producer, WrappedProducer.class)
        ? producer
        : (Producer<K, V>) wrapper.implementing(Producer.class);
  }

  private static Hop hopOf(ConsumerRecord<?, ?> record, Propagator<Headers> propagator) {
    Hop inLoop = OpenLoop.takeOver(record);
    return inLoop != null ? inLoop : Poll.receive(propagator, record);
  }
}
