/**
 * The formats of headers: where an id stands in one, and how fields are encoded. It sees a message
 * only as text.
 */
@NullMarked
package dev.throughline.internal.wire;

import org.jspecify.annotations.NullMarked;
