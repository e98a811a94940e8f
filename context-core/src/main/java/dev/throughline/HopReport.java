package dev.throughline;

import dev.throughline.internal.text.LogText;
import dev.throughline.internal.warnings.Warnings;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What the listeners are told of one hop. It exists only if there are listeners. */
final class HopReport {
  static final int MAX_DETAILS = 32;

  final TraceContext context;
  final String transport;
  final String operation;
  private final List<HopListener> listeners;
  private final Map<String, Object> details = new LinkedHashMap<>();
  private final AtomicBoolean started = new AtomicBoolean();
  private final AtomicBoolean ended = new AtomicBoolean();
  private final long startNanos = System.nanoTime();

  HopReport(List<HopListener> listeners, TraceContext context, String transport, String operation) {
    this.listeners = listeners;
    this.context = context;
    this.transport = transport;
    this.operation = LogText.escape(operation);
  }

  void detail(String name, Object value) {
    synchronized (details) {
      if (details.size() < MAX_DETAILS || details.containsKey(name)) {
        details.put(name, value instanceof String text ? LogText.escape(text) : value);
        return;
      }
    }
    Warnings.dropped("detail", name, "a hop has " + MAX_DETAILS + " at most");
  }

  Map<String, Object> details() {
    synchronized (details) {
      return Collections.unmodifiableMap(new LinkedHashMap<>(details));
    }
  }

  void start() {
    if (started.compareAndSet(false, true)) {
      tell(
          HopListener::hopStarted,
          new HopListener.Event(this, Hop.Outcome.UNKNOWN, null, null, Duration.ZERO));
    }
  }

  void end(Hop.Outcome outcome, @Nullable String status, @Nullable Throwable error) {
    start();
    if (ended.compareAndSet(false, true)) {
      Duration duration = Duration.ofNanos(System.nanoTime() - startNanos);
      tell(HopListener::hopEnded, new HopListener.Event(this, outcome, status, error, duration));
    }
  }

  private void tell(BiConsumer<HopListener, HopListener.Event> news, HopListener.Event event) {
    for (HopListener listener : listeners) {
      try (Scope scope = context.open()) {
        try {
          news.accept(listener, event);
        } catch (Throwable e) {
          Faults.contain("hop listener", listener, e);
        }
      }
    }
  }
}
