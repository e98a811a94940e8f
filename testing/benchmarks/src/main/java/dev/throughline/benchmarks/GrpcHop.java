package dev.throughline.benchmarks;

import io.grpc.Channel;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;

/** A client and a server with one library's interceptors, in process and on a direct executor. */
final class GrpcHop {
  private final Echo echo = new Echo();
  private final List<Runnable> stops = new ArrayList<>();
  private final Channel channel;

  GrpcHop(Propagation propagation) throws Exception {
    // On the caller's own thread the handler would see the id even if nothing carried it.
    Channel apart = connect(propagation, InProcessServerBuilder::executor);
    propagation.check(() -> Echo.call(apart), echo::seen);
    channel = connect(propagation, (server, unused) -> server.directExecutor());
  }

  /** One blocking unary call. */
  byte[] call() {
    return Echo.call(channel);
  }

  void stop() {
    stops.forEach(Runnable::run);
  }

  private Channel connect(
      Propagation propagation, BiConsumer<InProcessServerBuilder, Executor> threads)
      throws IOException {
    String name = InProcessServerBuilder.generateName();
    InProcessServerBuilder builder =
        InProcessServerBuilder.forName(name)
            .addService(echo.service(propagation::read, propagation.grpcServer()));
    threads.accept(builder, task -> new Thread(task).start());
    Server server = builder.build().start();
    ManagedChannel connected =
        InProcessChannelBuilder.forName(name)
            .directExecutor()
            .intercept(propagation.grpcClient())
            .build();
    stops.add(connected::shutdownNow);
    stops.add(server::shutdownNow);
    return connected;
  }
}
