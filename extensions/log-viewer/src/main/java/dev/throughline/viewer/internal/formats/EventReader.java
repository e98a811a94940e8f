package dev.throughline.viewer.internal.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.throughline.viewer.internal.formats.records.CsvRecords;
import dev.throughline.viewer.internal.formats.records.Role;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns one file's lines, of any mix of formats, into events. */
public final class EventReader implements LineSplitter.Sink {
  private static final Pattern COLOUR = Pattern.compile("\033\\[[0-9;]*+m");

  private final Problems problems = new Problems();
  private final IdKeys keys;
  private final Sieve sieve;
  private final Origin file;
  private final Consumer<Event> events;
  private final Wrappings wrappings;
  private final TextEvents textEvents;
  private final TextBlocks blocks;
  private final IndentedJson indented;
  private final CsvRecords table;
  private final RecordEvents recordEvents;
  private final NearMisses nearMisses;

  /** Whether the open JSON document comes in the wrappings of a container. */
  private boolean wrapped;

  private boolean unwrapping;
  private long number;
  private long rowStart;
  private String lastService;

  /** Events that the sieve rules out may be left out. */
  public EventReader(
      String service, IdKeys keys, Times times, Sieve sieve, Consumer<Event> events) {
    this.keys = keys;
    this.sieve = sieve;
    this.events = events;
    file = new Origin(service, null);
    lastService = service;
    Runnable tooLong = () -> problems.add(Problems.Kind.TOO_LONG, number);
    wrappings = new Wrappings(keys, times, tooLong);
    indented = new IndentedJson(keys, this::wrappedOrNot, problems, () -> number);
    table =
        new CsvRecords(
            keys::isIdKey,
            (row, exported) -> record(row, exported, file),
            () -> problems.add(Problems.Kind.BAD_CSV, rowStart));
    nearMisses = new NearMisses(sieve.id());
    textEvents = new TextEvents(keys, times);
    recordEvents = new RecordEvents(keys, times, textEvents);
    blocks = new TextBlocks(textEvents::hasHeading, this::block);
  }

  @Override
  public void line(byte[] bytes, int start, int end) {
    number++;
    // Nearly every line of a large log ends here: it is checked, but nothing is made of it.
    if (end - start > 1
        && bytes[start] == '{'
        && bytes[start + 1] == '"'
        && (wrapped || !indented.isOpen())
        && !table.isInCell()
        && !sieve.passes(bytes, start, end)
        && JsonLines.isPlainObject(bytes, start, end)) {
      indented.flush();
      blocks.flush();
      return;
    }
    String line = new String(bytes, start, end - start, UTF_8);
    if (line.indexOf('\ufffd') >= 0 && !isUtf8(bytes, start, end)) {
      problems.add(Problems.Kind.BAD_UTF8, number);
    }
    rowStart = table.isInCell() ? rowStart : number;
    boolean isJson = line.startsWith("{") && JsonLines.looksLikeJson(line);
    if ((table.isInCell() || (!isJson && !indented.isOpen())) && table.take(line)) {
      return;
    }
    if (isJson && !wrapped && indented.take(line)) {
      return;
    }
    if (isJson) {
      json(line, file, true);
    } else {
      inner(wrappings.unwrap(withoutColours(line), file));
    }
  }

  @Override
  public void piece(byte[] bytes, int start, int end, boolean first, boolean last) {
    if (first) {
      number++;
      blocks.flush();
      String head = new String(bytes, start, Math.min(end - start, 1000), UTF_8);
      if (JsonLines.looksLikeJson(head) && (!indented.isOpen() || !head.startsWith(" "))) {
        wrapped = false;
        indented.begin(file);
      } else if (!indented.isOpen()) {
        problems.add(Problems.Kind.TOO_LONG, number);
      }
    }
    indented.feed(bytes, start, end);
    if (last) {
      indented.endLine();
    }
  }

  /** Passes on what is still held back, and returns what could not be read. */
  public List<String> finish() {
    wrappings.unfinished().forEach(this::inner);
    table.finish();
    indented.flush();
    blocks.flush();
    return Stream.concat(problems.describe().stream(), nearMisses.describe().stream()).toList();
  }

  private void inner(Wrappings.@Nullable Inner line) {
    if (line == null) {
      return;
    }
    if (!line.origin().service().equals(lastService)) {
      // One container's stack trace must not end up under another's line.
      lastService = line.origin().service();
      blocks.flush();
    }
    if ((wrapped || !unwrapping) && indented.take(line.text())) {
      return;
    }
    if (JsonLines.looksLikeJson(line.text())
        || (IndentedJson.opens(line.text()) && (!unwrapping || !indented.isOpen()))) {
      json(line.text(), line.origin(), false);
    } else {
      blocks.add(withoutColours(line.text()), line.origin());
    }
  }

  private void json(String line, Origin origin, boolean mayBeWrapping) {
    List<JsonLines.Parsed> objects = JsonLines.parse(line, keys);
    if (objects != null) {
      for (JsonLines.Parsed each : objects) {
        if (mayBeWrapping) {
          wrappedOrNot(each.object(), each.exported(), origin);
        } else {
          record(each.object(), each.exported(), origin);
        }
      }
      return;
    }
    blocks.flush();
    if (IndentedJson.opens(line) && (!unwrapping || !indented.isOpen())) {
      indented.begin(origin);
      wrapped = unwrapping;
      indented.feed(line);
    } else {
      problems.add(Problems.Kind.BAD_JSON, number);
    }
  }

  private void wrappedOrNot(Map<String, @Nullable Object> object, boolean exported, Origin origin) {
    // A collector's record has its time, and perhaps the id, under keys of its own.
    if (!exported && !unwrapping && Wrappings.isWrapping(object) && !isCollected(object)) {
      unwrapping = true;
      inner(wrappings.unwrap(object, origin));
      unwrapping = false;
    } else {
      record(object, exported, origin);
    }
  }

  private boolean isCollected(Map<String, @Nullable Object> object) {
    return object.keySet().stream().anyMatch(keys::isIdKey)
        || (!object.containsKey("time") && Role.countIn(object.keySet()) > 1);
  }

  private void record(Map<String, @Nullable Object> object, boolean exported, Origin origin) {
    blocks.flush();
    if (sieve.passesValue(object)) {
      nearMisses.look(object, keys);
      Event event = recordEvents.of(object, exported, origin);
      if (!event.ids().isEmpty() || !event.otherIds().isEmpty() || event.text() != null) {
        passOn(event);
      }
    }
  }

  private void passOn(Event event) {
    nearMisses.see(event);
    nearMisses.look(event.fields(), keys);
    events.accept(event);
  }

  private void block(String line, @Nullable String stackTrace, Origin origin) {
    if (sieve.passes(line) || (stackTrace != null && sieve.passes(stackTrace))) {
      passOn(textEvents.of(line, stackTrace, origin));
    }
  }

  private static String withoutColours(String line) {
    return line.indexOf('\033') < 0 ? line : COLOUR.matcher(line).replaceAll("");
  }

  private static boolean isUtf8(byte[] bytes, int start, int end) {
    byte[] again = new String(bytes, start, end - start, UTF_8).getBytes(UTF_8);
    return Arrays.equals(again, 0, again.length, bytes, start, end);
  }
}
