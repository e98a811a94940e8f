/** The JDK's private names that the store relies on, and the code that looks for them on stacks. */
@NullMarked
package dev.throughline.store.internal.foreign;

import org.jspecify.annotations.NullMarked;
