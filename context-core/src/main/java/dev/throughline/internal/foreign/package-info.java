/**
 * Other libraries' names that no compiler checks, and the only code that reaches them. Each module
 * declares the ones that it relies on in a {@link dev.throughline.internal.foreign.Register}.
 */
@NullMarked
package dev.throughline.internal.foreign;

import org.jspecify.annotations.NullMarked;
