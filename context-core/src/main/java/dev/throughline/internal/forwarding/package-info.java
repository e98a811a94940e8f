/**
 * Wrappers that forward another library's interface by reflection. It is for Throughline's own
 * modules, and may change in any release.
 */
@NullMarked
package dev.throughline.internal.forwarding;

import org.jspecify.annotations.NullMarked;
