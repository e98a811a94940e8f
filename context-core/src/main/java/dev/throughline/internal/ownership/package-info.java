/**
 * Tells the application's classes from libraries'. Only the application's own code may be given an
 * id that it did not ask for.
 */
@NullMarked
package dev.throughline.internal.ownership;

import org.jspecify.annotations.NullMarked;
