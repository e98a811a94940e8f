/**
 * Spring's HTTP headers, and how the id gets into those of its blocking clients. No request body
 * passes through here.
 */
@NullMarked
package dev.throughline.spring.internal.http;

import org.jspecify.annotations.NullMarked;
