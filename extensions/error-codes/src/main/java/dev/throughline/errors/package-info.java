/**
 * Error codes, one exception that carries them, and the replies that HTTP and gRPC callers get.
 * Each reply has the request's id, and none has a server error's text.
 */
@NullMarked
package dev.throughline.errors;

import org.jspecify.annotations.NullMarked;
