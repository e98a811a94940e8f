/**
 * Starts real brokers on free loopback ports for the demo and the tests. The system property {@code
 * brokers} chooses how.
 */
@NullMarked
package dev.throughline.brokers;

import org.jspecify.annotations.NullMarked;
