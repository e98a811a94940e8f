/** The names in gRPC that no compiler checks, and what is lost without each. */
@NullMarked
package dev.throughline.grpc.internal.foreign;

import org.jspecify.annotations.NullMarked;
