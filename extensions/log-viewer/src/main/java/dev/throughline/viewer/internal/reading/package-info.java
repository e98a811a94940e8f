/**
 * Finds the stores, files and streams behind the paths that a user gave, and reads through them.
 * What a line means is left to the formats.
 */
@NullMarked
package dev.throughline.viewer.internal.reading;

import org.jspecify.annotations.NullMarked;
