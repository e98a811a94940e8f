/**
 * Puts requests together from all sources: one by its id, or the newest that match a filter. The
 * command line and the page show the same results.
 */
@NullMarked
package dev.throughline.viewer.internal.searching;

import org.jspecify.annotations.NullMarked;
