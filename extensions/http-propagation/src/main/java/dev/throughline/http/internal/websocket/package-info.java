/**
 * Keeps a connection in its handshake's context. Each inbound message gets a context of its own
 * from it.
 */
@NullMarked
package dev.throughline.http.internal.websocket;

import org.jspecify.annotations.NullMarked;
