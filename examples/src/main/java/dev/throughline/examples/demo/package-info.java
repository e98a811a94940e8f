/**
 * Starts the brokers and the example services, sends requests through them, and shows and checks
 * their logs. An application needs nothing from here.
 */
@NullMarked
package dev.throughline.examples.demo;

import org.jspecify.annotations.NullMarked;
