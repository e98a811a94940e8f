/**
 * Pins the names of 0.1.0 that japicmp cannot see. Each is written out as a literal, which may be
 * joined by others but is never changed or removed.
 */
package dev.throughline.compatibility;
