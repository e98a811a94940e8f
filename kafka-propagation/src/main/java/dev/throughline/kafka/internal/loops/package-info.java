/**
 * The plain loop. A {@code PolledBatch} hands out a {@code Loop}, which gives each record its
 * context if its {@code LoopOwner} is the application's handler. {@code OpenLoops} ends what a
 * break has left behind.
 */
@NullMarked
package dev.throughline.kafka.internal.loops;

import org.jspecify.annotations.NullMarked;
