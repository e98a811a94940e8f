/**
 * What rewritten code calls. The build moves these classes into {@code java.util.concurrent}, where
 * every class loader sees them, so they may use nothing but {@code java.base} and each other.
 */
@NullMarked
package dev.throughline.agent.internal.runtime;

import org.jspecify.annotations.NullMarked;
