package dev.throughline;

import dev.throughline.internal.text.LogText;
import dev.throughline.internal.warnings.Warnings;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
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
  private final AtomicBoolean ended = new AtomicBoolean();
  private final long startNanos = System.nanoTime();

  // Both are shared by every handling of the message.
  private final AtomicBoolean started;
  private final AtomicReference<Hop.@Nullable Outcome> told;

  HopReport(List<HopListener> listeners, TraceContext context, String transport, String operation) {
    this.listeners = listeners;
    this.context = context;
    this.transport = transport;
    this.operation = LogText.escape(operation);
    started = new AtomicBoolean();
    told = new AtomicReference<>();
  }

  /** The report of a further handling of the same message. */
  HopReport(HopReport earlier) {
    listeners = earlier.listeners;
    context = earlier.context;
    transport = earlier.transport;
    operation = earlier.operation;
    started = earlier.started;
    told = earlier.told;
    details.putAll(earlier.details());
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
      tellStart();
    }
  }

  void end(Hop.Outcome outcome, @Nullable String status, @Nullable Throwable error) {
    start();
    if (!ended.compareAndSet(false, true)) {
      return;
    }
    Hop.Outcome before = told.getAndUpdate(last -> last == Hop.Outcome.FAILED ? last : outcome);
    if (before == outcome || before == Hop.Outcome.FAILED) {
      return;
    }
    Duration duration = Duration.ofNanos(System.nanoTime() - startNanos);
    if (before != null) {
      tellStart(); // Listeners may count on one start for each end.
    }
    tell(HopListener::hopEnded, new HopListener.Event(this, outcome, status, error, duration));
  }

  private void tellStart() {
    tell(
        HopListener::hopStarted,
        new HopListener.Event(this, Hop.Outcome.UNKNOWN, null, null, Duration.ZERO));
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
