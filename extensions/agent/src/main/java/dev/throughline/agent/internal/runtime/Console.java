package dev.throughline.agent.internal.runtime;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** The agent's lines, on standard error: it starts before any logging does. */
public final class Console {
  private static final int MAX_LINE = 1_000;
  private static final int MAX_KINDS = 256;
  private static final Set<String> SAID = ConcurrentHashMap.newKeySet();
  private static final List<String> NOT_COVERED = new CopyOnWriteArrayList<>();

  private Console() {}

  /** Prints one line, whatever the text holds. */
  public static void say(String text) {
    System.err.println(oneLine(text));
  }

  private static String oneLine(String text) {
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
    return line.toString();
  }

  /** Says, once for each thing, that it is not covered. */
  public static void notCovered(String what, Object cause) {
    if (SAID.size() < MAX_KINDS && SAID.add(what)) {
      String line = "not covered: " + what + " (" + cause + ")";
      say(line);
      NOT_COVERED.add(oneLine(line));
    }
  }

  /** The lines about what is not covered, so far and to come. */
  static List<String> notCoveredLines() {
    return Collections.unmodifiableList(NOT_COVERED);
  }
}
