/** The hook into the AMQP 1.0 client. No other package but its entry class names that client. */
@NullMarked
package dev.throughline.rabbitmq.internal.amqp10;

import org.jspecify.annotations.NullMarked;
