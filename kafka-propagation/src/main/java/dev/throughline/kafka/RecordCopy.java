package dev.throughline.kafka;

import static java.util.Arrays.asList;

import dev.throughline.internal.wire.Stamp;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** What we write the id into, so that the caller's record can be sent again under another. */
final class RecordCopy<K, V> extends ProducerRecord<K, V> {
  private Header @Nullable [] beforeGuess;
  private Header @Nullable [] afterGuess;

  RecordCopy(ProducerRecord<K, V> of, Iterable<Header> headers) {
    super(of.topic(), of.partition(), of.timestamp(), of.key(), of.value(), headers);
  }

  /** Notes that default settings have just made these headers into the present ones. */
  void guessedFrom(Header[] before) {
    beforeGuess = before;
    afterGuess = headers().toArray();
  }

  /** Copies a record for settings that are known, and so takes back what was guessed. */
  static <K, V> RecordCopy<K, V> withoutGuess(ProducerRecord<K, V> record) {
    if (record instanceof RecordCopy<K, V> ours && ours.beforeGuess != null) {
      Stamp<Header> guess =
          new Stamp<>(Header::key, asList(ours.beforeGuess), asList(ours.afterGuess));
      return new RecordCopy<>(record, guess.takeBack(asList(record.headers().toArray())));
    }
    return new RecordCopy<>(record, record.headers());
  }
}
