/** Carries the context through Resilience4j's pools, retries and fallbacks, by its public hooks. */
@NullMarked
package dev.throughline.spring.internal.resilience;

import org.jspecify.annotations.NullMarked;
