/**
 * The keys of the settings, and their values as people type them. A bad value is refused here, by
 * name.
 */
@NullMarked
package dev.throughline.internal.settings;

import org.jspecify.annotations.NullMarked;
