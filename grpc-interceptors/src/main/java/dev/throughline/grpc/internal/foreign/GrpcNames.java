package dev.throughline.grpc.internal.foreign;

import dev.throughline.internal.foreign.Name;
import dev.throughline.internal.foreign.Part;
import dev.throughline.internal.foreign.Register;

/** This module's register. */
public final class GrpcNames {
  public static final Register REGISTER = new Register(GrpcNames.class);

  public static final Part FAILED_CALLS =
      REGISTER.part(
          "gRPC", "io.grpc.ServerCall", "a call whose handler threw has no id in its trailers");
  public static final Name CALL = FAILED_CALLS.type("io.grpc.internal.ServerCallImpl");
  public static final Name SERVER = FAILED_CALLS.type("io.grpc.internal.ServerImpl");
  public static final Name CHAIN =
      FAILED_CALLS.type("io.grpc.ServerInterceptors$InterceptCallHandler");

  public static final Part CREDENTIALS =
      REGISTER.part("gRPC", "io.grpc.ServerCall", "work in CallCredentials has no id");
  public static final Name CHOICE_OF_EXECUTOR =
      CREDENTIALS.type("io.grpc.InternalMayRequireSpecificExecutor");

  private GrpcNames() {}
}
