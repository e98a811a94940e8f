package dev.throughline.viewer.internal.formats;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a line before it is read: from its file, or from a container's wrapping.
 *
 * @param service stands in where the line names none
 * @param time stands in where the line has none
 */
record Origin(String service, @Nullable Instant time) {}
