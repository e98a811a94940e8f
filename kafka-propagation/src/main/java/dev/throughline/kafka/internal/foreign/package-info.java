/**
 * The names in Kafka, its frameworks and the JVM that no compiler checks, and the only code that
 * links to Kafka's internal packages.
 */
@NullMarked
package dev.throughline.kafka.internal.foreign;

import org.jspecify.annotations.NullMarked;
