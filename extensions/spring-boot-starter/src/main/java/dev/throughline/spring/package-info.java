/**
 * Wires Throughline into a Spring Boot application. Applications use nothing here directly: the two
 * public classes are Boot's entry points.
 */
@NullMarked
package dev.throughline.spring;

import org.jspecify.annotations.NullMarked;
