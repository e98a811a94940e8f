/**
 * What Throughline knows of its own work: how many ids came and went, and the places where one was
 * lost. It knows nothing of contexts or messages.
 */
@NullMarked
package dev.throughline.internal.diagnostics;

import org.jspecify.annotations.NullMarked;
