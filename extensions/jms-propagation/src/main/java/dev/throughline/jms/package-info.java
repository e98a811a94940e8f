/** Carries the id through JMS. Start at {@link dev.throughline.jms.JmsTrace}. */
@NullMarked
package dev.throughline.jms;

import org.jspecify.annotations.NullMarked;
