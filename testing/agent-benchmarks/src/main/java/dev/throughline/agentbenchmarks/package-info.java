/** What the agent costs at start-up and for each hand-off, beside two other agents. */
@NullMarked
package dev.throughline.agentbenchmarks;

import org.jspecify.annotations.NullMarked;
