/**
 * Keeps each request's hops and log lines in a SQLite file. {@link
 * dev.throughline.store.StoreAppender} writes it, and {@link dev.throughline.store.LogStore} reads
 * it.
 */
@NullMarked
package dev.throughline.store;

import org.jspecify.annotations.NullMarked;
