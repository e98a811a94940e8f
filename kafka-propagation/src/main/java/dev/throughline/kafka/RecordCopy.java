package dev.throughline.kafka;

import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** What we write the id into, so that the caller's record can be sent again under another. */
final class RecordCopy<K, V> extends ProducerRecord<K, V> {
  private final @Nullable String guessedHeader;
  private final @Nullable Header displaced;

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
    displaced = guessedHeader == null ? null : HeadersCarrier.last(record.headers(), guessedHeader);
  }

  /** Copies a record for settings that are known, and so takes back a header that was guessed. */
  static <K, V> RecordCopy<K, V> withoutGuess(ProducerRecord<K, V> record) {
    RecordCopy<K, V> copy = new RecordCopy<>(record, null);
    if (record instanceof RecordCopy<K, V> earlier && earlier.guessedHeader != null) {
      Header guess = HeadersCarrier.last(copy.headers(), earlier.guessedHeader);
      if (earlier.displaced != null) {
        HeadersCarrier.replace(copy.headers(), earlier.displaced);
      } else if (guess != null) {
        copy.headers().remove(guess.key());
      }
    }
    return copy;
  }
}
