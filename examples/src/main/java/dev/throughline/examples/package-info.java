/**
 * Four services that are small enough to copy: gateway calls orders over gRPC, orders tells billing
 * through Kafka, and billing tells notifier through RabbitMQ. None of them passes an id by hand,
 * yet every log line has it.
 */
@NullMarked
package dev.throughline.examples;

import org.jspecify.annotations.NullMarked;
