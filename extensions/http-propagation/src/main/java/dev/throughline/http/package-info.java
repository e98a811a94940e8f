/**
 * Carries the id through HTTP servers, HTTP clients and WebSockets. Each public class needs only
 * the library that it is named for.
 */
@NullMarked
package dev.throughline.http;

import org.jspecify.annotations.NullMarked;
