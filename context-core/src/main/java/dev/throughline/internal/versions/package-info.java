/**
 * How a module finds out that a library it sits on is too old. It is for Throughline's own modules,
 * and may change in any release.
 */
@NullMarked
package dev.throughline.internal.versions;

import org.jspecify.annotations.NullMarked;
