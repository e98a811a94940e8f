/**
 * Follows an inbound request through a servlet container or the JDK's server. {@code ServerHop}
 * holds what every kind of server shares.
 */
@NullMarked
package dev.throughline.http.internal.servers;

import org.jspecify.annotations.NullMarked;
