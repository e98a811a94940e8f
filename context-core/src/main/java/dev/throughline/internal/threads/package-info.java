/**
 * The executors that {@code Trace.wrap} returns. They decide when a task is tied to a context, and
 * leave how to a {@code Handoff}.
 */
@NullMarked
package dev.throughline.internal.threads;

import org.jspecify.annotations.NullMarked;
