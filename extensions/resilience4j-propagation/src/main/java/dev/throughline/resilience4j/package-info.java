/** The hook through which Resilience4j carries the context to its threads. It needs no Spring. */
@NullMarked
package dev.throughline.resilience4j;

import org.jspecify.annotations.NullMarked;
