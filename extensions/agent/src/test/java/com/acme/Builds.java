package com.acme;

import dev.throughline.Diagnostics;
import dev.throughline.Trace;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** Builds a gRPC server, which it never starts, and prints what the diagnostics say is lacking. */
public final class Builds {
  private Builds() {}

  public static void main(String[] arguments) {
    NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
        .build()
        .shutdownNow();
    System.out.println("= built");
    Trace.callWithId("A", Diagnostics::report)
        .lines()
        .filter(line -> line.contains("io.grpc.internal"))
        .forEach(line -> System.out.println("= " + line.strip()));
  }
}
