/**
 * What the clients have in common: where an AMQP 1.0 message keeps its headers, and how a delivery
 * is handled. Nothing here names a client.
 */
@NullMarked
package dev.throughline.rabbitmq.internal.messages;

import org.jspecify.annotations.NullMarked;
