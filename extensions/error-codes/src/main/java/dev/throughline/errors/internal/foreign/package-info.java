/** The names in servlet containers that no compiler checks, and what is lost without each. */
@NullMarked
package dev.throughline.errors.internal.foreign;

import org.jspecify.annotations.NullMarked;
