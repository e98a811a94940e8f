/**
 * Puts the id on outbound requests, through their retries and redirects. {@code Outgoing} holds
 * what every kind of client shares.
 */
@NullMarked
package dev.throughline.http.internal.clients;

import org.jspecify.annotations.NullMarked;
