package dev.throughline.brokers;

import java.nio.file.Path;

/** One way of running a broker. {@link Lifecycle} makes the calls, one at a time. */
interface Server {
  /** What to call it in messages. Never holds credentials. */
  String name();

  /**
   * Starts the broker and waits until it serves clients.
   *
   * @param folder where it may keep files; the same on a restart
   * @return what clients connect to; the same on a restart
   */
  String start(Path folder) throws Exception;

  /** Stops whatever {@link #start} started, even if that failed halfway. */
  void stop() throws Exception;

  /** Like {@link #stop}, when the data is no longer wanted. */
  default void discard() throws Exception {
    stop();
  }

  default boolean canRestart() {
    return true;
  }
}
