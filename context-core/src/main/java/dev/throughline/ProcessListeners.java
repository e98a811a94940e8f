package dev.throughline;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The hop listeners that hear every hop of the process, whatever its settings. */
final class ProcessListeners {
  private static final int MAX_LISTENERS = 32;

  private static volatile List<HopListener> listeners = List.of();

  // Asked for every hop, where it is cheaper than the list.
  private static volatile boolean any;

  private ProcessListeners() {}

  static synchronized void add(HopListener listener) {
    if (listeners.contains(requireNonNull(listener, "listener"))) {
      return;
    }
    if (listeners.size() == MAX_LISTENERS) {
      throw new IllegalStateException("A process has " + MAX_LISTENERS + " hop listeners at most");
    }
    listeners = Stream.concat(listeners.stream(), Stream.of(listener)).toList();
    any = true;
  }

  static synchronized void remove(HopListener listener) {
    listeners = listeners.stream().filter(each -> !each.equals(listener)).toList();
    any = !listeners.isEmpty();
  }

  static boolean anyHears(TraceConfig config) {
    return any || !config.hopListeners().isEmpty();
  }

  /** The config's listeners, and then the process's. */
  static List<HopListener> with(TraceConfig config) {
    List<HopListener> own = config.hopListeners();
    List<HopListener> everyones = listeners;
    if (own.isEmpty() || everyones.isEmpty()) {
      return own.isEmpty() ? everyones : own;
    }
    List<HopListener> all = new ArrayList<>(own);
    everyones.stream().filter(listener -> !own.contains(listener)).forEach(all::add);
    return all;
  }
}
