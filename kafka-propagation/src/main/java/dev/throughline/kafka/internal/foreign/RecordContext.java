package dev.throughline.kafka.internal.foreign;

import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.processor.internals.InternalProcessorContext;
import org.apache.kafka.streams.processor.internals.ProcessorRecordContext;
import org.jspecify.annotations.Nullable;

/** Where a Streams cache takes the headers that it keeps from. It has no public setter. */
public final class RecordContext {
  private RecordContext() {}

  /** The processor that forwarded to the running one puts the old headers back. */
  public static void setHeaders(@Nullable ProcessingContext streams, Headers headers) {
    try {
      if (KafkaNames.OPERATORS.works()
          && streams instanceof InternalProcessorContext<?, ?> internal
          && internal.recordContext() != null) {
        ProcessorRecordContext old = internal.recordContext();
        internal.setRecordContext(
            new ProcessorRecordContext(
                old.timestamp(), old.offset(), old.partition(), old.topic(), headers));
      }
    } catch (LinkageError e) {
      KafkaNames.RECORD_CONTEXT.failed(e);
    }
  }
}
