/** The proxies and the carrier behind {@code JmsTrace}, shared with the starter. Not public API. */
@NullMarked
package dev.throughline.jms.internal;

import org.jspecify.annotations.NullMarked;
