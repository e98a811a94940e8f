/** The agent's own two settings. The rest are the core's. */
@NullMarked
package dev.throughline.agent.internal.settings;

import org.jspecify.annotations.NullMarked;
