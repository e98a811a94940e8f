package dev.throughline.neighbours;

import java.io.IOException;
import java.time.Duration;

/** A sender and a receiver, joined by a real transport. */
interface Link extends AutoCloseable {
  Duration PATIENCE = Duration.ofSeconds(60);

  /** Sends one message from this thread. */
  void send() throws Exception;

  /** Waits for the next message. Call it outside any scope, so that only the wire can tell. */
  Arrival receive() throws Exception;

  @Override
  void close() throws IOException;
}
