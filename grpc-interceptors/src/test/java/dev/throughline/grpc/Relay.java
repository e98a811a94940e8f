package dev.throughline.grpc;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Passes loopback connections on to a port, and can cut them without a word to either end. */
final class Relay implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());
  private final Queue<Socket> sockets = new ConcurrentLinkedQueue<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();

  Relay(int target) throws IOException {
    untilClosed(
        () -> {
          while (true) {
            Socket client = listener.accept();
            Socket server = new Socket(InetAddress.getLoopbackAddress(), target);
            sockets.addAll(List.of(client, server));
            untilClosed(() -> client.getInputStream().transferTo(server.getOutputStream()));
            untilClosed(() -> server.getInputStream().transferTo(client.getOutputStream()));
          }
        });
  }

  int port() {
    return listener.getLocalPort();
  }

  void cut() throws IOException {
    // A client reconnects at once, and its new connection must stay.
    for (Socket socket : List.copyOf(sockets)) {
      socket.close();
    }
  }

  /** Each task ends with an exception when its socket closes. */
  private void untilClosed(Callable<Long> task) {
    Future<Long> unused = threads.submit(task);
  }

  @Override
  public void close() throws IOException {
    listener.close();
    cut();
    threads.shutdown();
  }
}
