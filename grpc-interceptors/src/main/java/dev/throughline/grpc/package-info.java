/**
 * Carries the id through gRPC. Register a {@link dev.throughline.grpc.TraceServerInterceptor} on
 * each server and a {@link dev.throughline.grpc.TraceClientInterceptor} on each channel.
 */
@NullMarked
package dev.throughline.grpc;

import org.jspecify.annotations.NullMarked;
