/**
 * Turns the lines of a log, in any mix of formats, into events. It knows nothing of files or
 * requests.
 */
@NullMarked
package dev.throughline.viewer.internal.formats;

import org.jspecify.annotations.NullMarked;
