/** The hooks into the stream client. No other package but its entry class names that client. */
@NullMarked
package dev.throughline.rabbitmq.internal.stream;

import org.jspecify.annotations.NullMarked;
