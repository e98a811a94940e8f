/**
 * Carries the id through RabbitMQ. Start at {@link dev.throughline.rabbitmq.RabbitTrace}, which
 * hooks a connection factory or wraps a channel.
 */
@NullMarked
package dev.throughline.rabbitmq;

import org.jspecify.annotations.NullMarked;
