package dev.throughline.internal.diagnostics;

import dev.throughline.internal.request.WeakTable;

/**
 * The received messages that have been counted. They are matched by identity and held weakly, so
 * there is one small entry for each that the application still holds.
 */
public final class Counted {
  private static final WeakTable<Boolean> MESSAGES = new WeakTable<>();

  private Counted() {}

  /** Returns true the first time for each object. */
  public static boolean add(Object message) {
    return MESSAGES.putIfAbsent(message, true) == null;
  }
}
