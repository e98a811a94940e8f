/**
 * Adds the id to the body of Boot's error replies. The application's ErrorAttributes bean stays as
 * it is.
 */
@NullMarked
package dev.throughline.spring.internal.errorbody;

import org.jspecify.annotations.NullMarked;
