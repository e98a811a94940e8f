/** Which methods get which calls. Every private name that is rewritten stands here. */
@NullMarked
package dev.throughline.agent.internal.hooks;

import org.jspecify.annotations.NullMarked;
