/** Error replies in a Spring application. They come after whatever it answers for itself. */
@NullMarked
package dev.throughline.spring.internal.errors;

import org.jspecify.annotations.NullMarked;
