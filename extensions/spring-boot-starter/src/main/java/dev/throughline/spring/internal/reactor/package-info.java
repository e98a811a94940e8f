/**
 * Gives each Reactor subscriber the context in which it subscribed, on whichever thread its signals
 * arrive. No thread-local but ours is touched.
 */
@NullMarked
package dev.throughline.spring.internal.reactor;

import org.jspecify.annotations.NullMarked;
