/**
 * Shows counts as an MBean. The platform's server outlives a web application, so nothing that it
 * holds may lead back to our class loader.
 */
@NullMarked
package dev.throughline.internal.jmx;

import org.jspecify.annotations.NullMarked;
