/**
 * Finds the application's core and adapters, or loads the copies in the agent's jar beside its
 * libraries.
 */
@NullMarked
package dev.throughline.agent.internal.loading;

import org.jspecify.annotations.NullMarked;
