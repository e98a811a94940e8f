/**
 * The names in RabbitMQ's clients and in Spring that no compiler checks, and what is lost without
 * each.
 */
@NullMarked
package dev.throughline.rabbitmq.internal.foreign;

import org.jspecify.annotations.NullMarked;
