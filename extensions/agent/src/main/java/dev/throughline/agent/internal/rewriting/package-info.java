/** Adds calls to the methods of a class as it is loaded. It knows nothing of which, or why. */
@NullMarked
package dev.throughline.agent.internal.rewriting;

import org.jspecify.annotations.NullMarked;
