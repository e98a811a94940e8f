/** Tells from the stack whose code loops over a batch. It knows nothing of records or contexts. */
@NullMarked
package dev.throughline.kafka.internal.loops;

import org.jspecify.annotations.NullMarked;
