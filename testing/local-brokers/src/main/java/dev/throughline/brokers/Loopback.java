package dev.throughline.brokers;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/** Ports on the loopback interface. */
final class Loopback {
  static final String HOST = "127.0.0.1";

  private static final Set<Integer> handedOut = ConcurrentHashMap.newKeySet();

  private Loopback() {}

  /**
   * Picks from below the ephemeral range, so that no outgoing connection takes the port before the
   * broker binds it, or while the broker restarts.
   */
  static int freePort() {
    IOException last = null;
    for (int attempt = 0; attempt < 100; attempt++) {
      int port = ThreadLocalRandom.current().nextInt(20_000, 32_000);
      if (handedOut.add(port)) {
        try (var socket = new ServerSocket()) {
          socket.bind(address(port));
          return port;
        } catch (IOException e) {
          last = e;
        }
      }
    }
    throw new IllegalStateException("Found no free port on " + HOST + ".", last);
  }

  static boolean isListening(int port) {
    try (var socket = new Socket()) {
      socket.connect(address(port), 1_000);
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  @SuppressWarnings("AddressSelection") // A literal has exactly one address.
  private static InetSocketAddress address(int port) {
    return new InetSocketAddress(HOST, port);
  }
}
