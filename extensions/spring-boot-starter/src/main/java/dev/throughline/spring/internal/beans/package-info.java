/**
 * Adds to the application's beans in place, so that each keeps its type and what was set on it. It
 * serves several Spring versions, and what one of them lacks costs a warning.
 */
@NullMarked
package dev.throughline.spring.internal.beans;

import org.jspecify.annotations.NullMarked;
