package dev.throughline.kafka;

import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** What we write the id into, so that the caller's record can be sent again under another. */
final class RecordCopy<K, V> extends ProducerRecord<K, V> {
  private final @Nullable String guessedHeader;

  /**
   * Copies a record.
   *
   * @param guessedHeader the id header that default settings are about to add, if any
   */
  RecordCopy(ProducerRecord<K, V> record, @Nullable String guessedHeader) {
    super(
        record.topic(),
        record.partition(),
        record.timestamp(),
        record.key(),
        record.value(),
        record.headers());
    this.guessedHeader = guessedHeader;
  }

  /** Copies a record for settings that are known, and so leaves out a header that was guessed. */
  static <K, V> RecordCopy<K, V> withoutGuess(ProducerRecord<K, V> record) {
    RecordCopy<K, V> copy = new RecordCopy<>(record, null);
    if (record instanceof RecordCopy<K, V> earlier && earlier.guessedHeader != null) {
      copy.headers().remove(earlier.guessedHeader);
    }
    return copy;
  }
}
