/**
 * A Spring Boot application that imports nothing of ours. The starter on its class path is enough.
 */
@NullMarked
package dev.throughline.examples.boot;

import org.jspecify.annotations.NullMarked;
