/**
 * Makes Spring's executors carry a task's context, and its schedulers run each job as a request.
 * All are changed in place, and keep their types.
 */
@NullMarked
package dev.throughline.spring.internal.threads;

import org.jspecify.annotations.NullMarked;
