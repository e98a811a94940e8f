/**
 * Reads and writes HTTP headers, and names the transports. Servers, clients and WebSocket share
 * this package, and do not refer to each other.
 */
@NullMarked
package dev.throughline.http.internal.headers;

import org.jspecify.annotations.NullMarked;
