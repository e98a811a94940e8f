/**
 * Carries the id through Kafka. Name the two interceptors in {@code interceptor.classes}; {@link
 * dev.throughline.kafka.KafkaTrace} covers what an interceptor cannot see.
 */
@NullMarked
package dev.throughline.kafka;

import org.jspecify.annotations.NullMarked;
