/**
 * The names in Spring, Reactor and the messaging libraries that no compiler checks. Each is
 * declared below the part of the starter that needs it.
 */
@NullMarked
package dev.throughline.spring.internal.foreign;

import org.jspecify.annotations.NullMarked;
