/**
 * The {@code throughline} command, which finds one request in stores and log files. It is a program
 * and not an API: only its entry point lives here.
 */
@NullMarked
package dev.throughline.viewer;

import org.jspecify.annotations.NullMarked;
