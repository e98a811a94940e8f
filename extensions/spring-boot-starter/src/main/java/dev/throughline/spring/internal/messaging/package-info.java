/**
 * Adds the id to Spring Kafka's and Spring AMQP's templates and listener containers. Each change
 * goes around what the application has set, and may be made more than once.
 */
@NullMarked
package dev.throughline.spring.internal.messaging;

import org.jspecify.annotations.NullMarked;
