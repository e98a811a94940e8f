package dev.throughline.agent.internal.runtime;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The agent's lines, on standard error: it starts before any logging does. */
public final class Console {
  private static final int MAX_LINE = 1_000;
  private static final int MAX_KINDS = 256;
  private static final Set<String> SAID = ConcurrentHashMap.newKeySet();

  private Console() {}

  /** Prints one line, whatever the text holds. */
  public static void say(String text) {
    StringBuilder line = new StringBuilder("Throughline agent: ");
    for (int i = 0; i < Math.min(text.length(), MAX_LINE); i++) {
      char c = text.charAt(i);
      int type = Character.getType(c);
      boolean hidden =
          type == Character.CONTROL
              || type == Character.FORMAT
              || type == Character.LINE_SEPARATOR
              || type == Character.PARAGRAPH_SEPARATOR;
      line.append(hidden ? '?' : c);
    }
    System.err.println(line);
  }

  /** Says, once for each thing, that it is not covered. */
  public static void notCovered(String what, Object cause) {
    if (SAID.size() < MAX_KINDS && SAID.add(what)) {
      say("not covered: " + what + " (" + cause + ")");
    }
  }
}
