/**
 * Logback set-ups that put the id and fields on every line, and the tools around them. Applications
 * keep logging through SLF4J.
 */
@NullMarked
package dev.throughline.logging;

import org.jspecify.annotations.NullMarked;
