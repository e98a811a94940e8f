/**
 * Other people's text, made safe for a log line or trimmed for a header. It needs nothing else of
 * ours.
 */
@NullMarked
package dev.throughline.internal.text;

import org.jspecify.annotations.NullMarked;
