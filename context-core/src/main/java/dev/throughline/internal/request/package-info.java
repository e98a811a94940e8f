/**
 * The state that all work of one request shares, and the limits on it. It knows nothing of threads
 * or messages.
 */
@NullMarked
package dev.throughline.internal.request;

import org.jspecify.annotations.NullMarked;
