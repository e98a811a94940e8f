package dev.throughline.logging.internal.levels;

import dev.throughline.Trace;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.LoggerFactory;

/** Grants DEBUG to the requests whose field asks for it, up to a limit for each minute. */
public final class DebugField {
  private static final int MAX_REQUESTS = 10;

  /** Without this, a caller could send any number of requests under one id. */
  private static final int MAX_CALLS = 10_000;

  private static final long MINUTE = TimeUnit.MINUTES.toNanos(1);

  private final String name;
  private final Map<String, Integer> callsById = new HashMap<>();
  private final AtomicBoolean warned = new AtomicBoolean();
  private long minuteStart = System.nanoTime();

  public DebugField(String name) {
    this.name = name;
  }

  /** Returns whether the current request gets this log call, and counts it. */
  public boolean grants() {
    if (!"true".equals(Trace.get(name))) {
      return false;
    }
    if (admits(String.valueOf(Trace.currentId()))) {
      return true;
    }
    // The warning comes through here too, so the flag is set first.
    if (warned.compareAndSet(false, true)) {
      LoggerFactory.getLogger(DebugField.class)
          .warn(
              "DEBUG was refused to a request: the limit is {} requests a minute, with {} log calls each.",
              MAX_REQUESTS,
              MAX_CALLS);
    }
    return false;
  }

  private synchronized boolean admits(String id) {
    long now = System.nanoTime();
    if (now - minuteStart >= MINUTE) {
      minuteStart = now;
      callsById.clear();
      warned.set(false);
    }
    int calls = callsById.getOrDefault(id, 0);
    if (calls == MAX_CALLS || (calls == 0 && callsById.size() == MAX_REQUESTS)) {
      return false;
    }
    callsById.put(id, calls + 1);
    return true;
  }
}
