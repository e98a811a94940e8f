/**
 * The private names that the installers read, and what is lost without each. Like the installers,
 * this package is loaded beside each library. The names that are rewritten are in the hooks.
 */
@NullMarked
package dev.throughline.agent.internal.foreign;

import org.jspecify.annotations.NullMarked;
