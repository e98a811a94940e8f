/**
 * What Kafka Streams does to records between its source and its sink. It chooses each processor's
 * context, and tells which of Streams' records the producer must leave alone.
 */
@NullMarked
package dev.throughline.kafka.internal.streams;

import org.jspecify.annotations.NullMarked;
