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
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One blocking unary call, in process and on a direct executor, made by a caller with an id. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class GrpcBenchmark {
  @Param public Library library;

  private final Echo echo = new Echo();
  private final List<Runnable> stops = new ArrayList<>();
  private Propagation.Caller caller;
  private Channel channel;
  private AutoCloseable scope;

  public GrpcBenchmark() {}

  @Setup
  public void setUp() throws Exception {
    Propagation propagation = library.create();
    caller = propagation.newCaller();
    // On the caller's own thread the handler would see the id even if nothing carried it.
    try (AutoCloseable checking = caller.enter()) {
      Echo.call(connect(propagation, InProcessServerBuilder::executor));
    }
    caller.checkArrived(echo.seen());
    channel = connect(propagation, (server, unused) -> server.directExecutor());
  }

  private Channel connect(
      Propagation propagation, BiConsumer<InProcessServerBuilder, Executor> threads)
      throws IOException {
    String name = InProcessServerBuilder.generateName();
    InProcessServerBuilder builder =
        InProcessServerBuilder.forName(name)
            .addService(echo.service(propagation::currentId, propagation.grpcServer()));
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

  @Setup(Level.Iteration)
  public void enter() {
    scope = caller.enter();
  }

  @TearDown(Level.Iteration)
  public void leave() throws Exception {
    scope.close();
  }

  @TearDown
  public void stop() {
    stops.forEach(Runnable::run);
  }

  @Benchmark
  public byte[] hop() {
    return Echo.call(channel);
  }
}
