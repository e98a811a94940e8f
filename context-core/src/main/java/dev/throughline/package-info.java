/**
 * The id and fields of the request that a thread is working on, and the rules by which they cross
 * threads and messages. Applications start at {@link dev.throughline.Trace}; a new transport starts
 * at {@link dev.throughline.Carrier}.
 */
@NullMarked
package dev.throughline;

import org.jspecify.annotations.NullMarked;
