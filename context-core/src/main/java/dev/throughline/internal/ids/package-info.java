/**
 * What an id may be, and how the built-in ones are made. The public names for them are in {@code
 * IdGenerator}.
 */
@NullMarked
package dev.throughline.internal.ids;

import org.jspecify.annotations.NullMarked;
