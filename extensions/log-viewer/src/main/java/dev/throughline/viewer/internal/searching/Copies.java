package dev.throughline.viewer.internal.searching;

import dev.throughline.internal.text.LogText;
import dev.throughline.viewer.internal.formats.Event;
import dev.throughline.viewer.internal.reading.Source;
import java.time.temporal.ChronoField;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Finds the lines that one logging call wrote to several sources. The fullest form is the original,
 * and it accounts for one line in each other source, so what was logged twice is shown twice.
 */
final class Copies {
  private static final int MAX_COMPARED = 1000;

  /** A console's time may name no zone or date, and zones differ by quarters of an hour. */
  private static final long ZONE_STEP = TimeUnit.MINUTES.toMillis(15);

  /** The fullest first. */
  private enum Form {
    STORED,
    KEYED,
    TEXT
  }

  private record Moment(long millisInStep, @Nullable String level) {}

  private final String id;
  private final Map<Moment, List<Event>> originals = new HashMap<>();
  private final Set<String> storedServices = new HashSet<>();
  private final Set<Event> copies = Collections.newSetFromMap(new IdentityHashMap<>());

  private Copies(String id) {
    this.id = id;
  }

  /** Returns the copies among one request's lines, as a set by identity. */
  static Set<Event> among(String id, Map<Source, List<Event>> lines) {
    Copies search = new Copies(id);
    for (Form form : Form.values()) {
      lines.forEach(
          (source, all) ->
              search.sift(
                  source, all.stream().filter(line -> formOf(line, source) == form).toList()));
    }
    return search.copies;
  }

  private static Form formOf(Event line, Source source) {
    if (source.isStore()) {
      return Form.STORED;
    }
    return line.text() == null ? Form.KEYED : Form.TEXT;
  }

  private void sift(Source source, List<Event> lines) {
    Map<Moment, Deque<Event>> unclaimed = new HashMap<>();
    for (Event line : lines) {
      Moment moment = momentOf(line);
      if (moment != null && originals.containsKey(moment)) {
        Deque<Event> candidates =
            unclaimed.computeIfAbsent(
                moment, key -> new ArrayDeque<>(originals.getOrDefault(key, List.of())));
        Event original = originalOf(line, source, candidates);
        if (original != null) {
          candidates.remove(original);
          copies.add(line);
        }
      }
    }
    for (Event line : lines) {
      Moment moment = momentOf(line);
      if (moment != null
          && line.logger() != null
          && line.thread() != null
          && !copies.contains(line)) {
        originals.computeIfAbsent(moment, unused -> new ArrayList<>()).add(line);
      }
      if (source.isStore()) {
        storedServices.add(line.service());
      }
    }
  }

  private static @Nullable Moment momentOf(Event line) {
    if (line.time() == null) {
      return null;
    }
    long seconds = Math.floorMod(line.time().getEpochSecond(), ZONE_STEP / 1000);
    return new Moment(seconds * 1000 + line.time().get(ChronoField.MILLI_OF_SECOND), line.level());
  }

  /** Of several messages that a text line holds, the longest is its own. */
  private @Nullable Event originalOf(Event line, Source source, Deque<Event> candidates) {
    Event best = null;
    int compared = 0;
    for (Event original : candidates) {
      if (++compared > MAX_COMPARED) {
        break;
      }
      if (!mayBeOfOneService(original, line, source)) {
        continue;
      }
      if (hasSameKeys(original, line)) {
        return original;
      }
      if (line.text() != null
          && isPrintedIn(original, line)
          && (best == null || original.message().length() > best.message().length())) {
        best = original;
      }
    }
    return best;
  }

  /** A line that names no service has its file's or its container's name. */
  private boolean mayBeOfOneService(Event original, Event line, Source source) {
    return line.service().equals(original.service())
        || (!source.isStore()
            && !storedServices.contains(line.service())
            && storedServices.contains(original.service())
            && (line.text() != null
                || line.service().contains(original.service())
                || line.service().equals(source.service())));
  }

  private static boolean hasSameKeys(Event original, Event line) {
    return original.time() != null
        && line.time() != null
        && original.time().getEpochSecond() == line.time().getEpochSecond()
        && original.message().equals(line.message())
        && Objects.equals(original.logger(), line.logger())
        && (line.thread() == null || line.thread().equals(original.thread()));
  }

  /** A layout puts the logger, perhaps shortened, before the message; or nothing but the id. */
  private boolean isPrintedIn(Event original, Event line) {
    String message = original.message().lines().findFirst().orElse("").strip();
    String logger = Objects.toString(original.logger(), "");
    String printed = Objects.toString(line.logger(), "") + " " + line.message();
    if (!holdsWhole(printed, logger.substring(logger.lastIndexOf('.') + 1))) {
      return line.logger() == null
          && line.message().replace("[" + id + "]", "").strip().equals(message);
    }
    return message.isEmpty()
        || holdsWhole(line.message(), message)
        || holdsWhole(line.message(), LogText.escapeKeepingTabs(message));
  }

  private static boolean holdsWhole(String text, String part) {
    for (int at = text.indexOf(part); at >= 0 && !part.isEmpty(); at = text.indexOf(part, at + 1)) {
      int end = at + part.length();
      if ((at == 0 || !Character.isLetterOrDigit(text.charAt(at - 1)))
          && (end == text.length() || !Character.isLetterOrDigit(text.charAt(end)))) {
        return true;
      }
    }
    return false;
  }
}
