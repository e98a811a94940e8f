/**
 * Measures what a hop costs with Throughline, with its peers, and with nothing. {@link
 * dev.throughline.benchmarks.Benchmarks} runs everything and prints one table.
 */
@NullMarked
package dev.throughline.benchmarks;

import org.jspecify.annotations.NullMarked;
