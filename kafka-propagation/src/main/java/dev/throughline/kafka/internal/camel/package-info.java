/**
 * Follows a Kafka record through a Camel route. The context travels in the exchange, and is on a
 * thread only while a step runs.
 */
@NullMarked
package dev.throughline.kafka.internal.camel;

import org.jspecify.annotations.NullMarked;
