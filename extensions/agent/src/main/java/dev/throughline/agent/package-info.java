/**
 * The Java agent: it follows hand-offs between threads, and installs the adapters. It has no API;
 * start it with {@code -javaagent}.
 */
@NullMarked
package dev.throughline.agent;

import org.jspecify.annotations.NullMarked;
