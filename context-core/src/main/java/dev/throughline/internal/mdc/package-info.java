/**
 * The mirror of a scope's id and fields in SLF4J's MDC. It is told what to show, and knows nothing
 * of scopes.
 */
@NullMarked
package dev.throughline.internal.mdc;

import org.jspecify.annotations.NullMarked;
