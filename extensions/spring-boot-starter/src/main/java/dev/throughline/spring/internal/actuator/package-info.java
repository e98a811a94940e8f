/**
 * Shows the core's diagnostics to those who run the application. The counts become Micrometer
 * meters, and the report an actuator endpoint.
 */
@NullMarked
package dev.throughline.spring.internal.actuator;

import org.jspecify.annotations.NullMarked;
