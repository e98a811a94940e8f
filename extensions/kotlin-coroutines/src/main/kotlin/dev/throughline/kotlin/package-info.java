/**
 * Keeps a request's context in Kotlin coroutines. It holds the context element, and what is built
 * on it: {@code withId}, a loop over Kafka records and an interceptor for grpc-kotlin.
 */
@NullMarked
package dev.throughline.kotlin;

import org.jspecify.annotations.NullMarked;
