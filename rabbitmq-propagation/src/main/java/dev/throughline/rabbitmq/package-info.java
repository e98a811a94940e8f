/**
 * Carries the id through RabbitMQ. Start at your client's class: {@link
 * dev.throughline.rabbitmq.RabbitTrace} for AMQP 0-9-1, {@link
 * dev.throughline.rabbitmq.RabbitAmqpTrace} for AMQP 1.0, or {@link
 * dev.throughline.rabbitmq.RabbitStreamTrace} for streams.
 */
@NullMarked
package dev.throughline.rabbitmq;

import org.jspecify.annotations.NullMarked;
