package dev.throughline.viewer.internal.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns one file's lines, of any mix of formats, into events. */
public final class EventReader implements LineSplitter.Sink {
  private static final Pattern COLOUR = Pattern.compile("\033\\[[0-9;]*+m");

  private final Problems problems = new Problems();
  private final IdKeys keys;
  private final Times times;
  private final Sieve sieve;
  private final Origin file;
  private final Consumer<Event> events;
  private final Wrappings wrappings;
  private final TextEvents textEvents;
  private final TextBlocks blocks;
  private final IndentedJson indented;
  private long number;
  private String lastService;

  /** Events that the sieve rules out may be left out. */
  public EventReader(
      String service, IdKeys keys, Times times, Sieve sieve, Consumer<Event> events) {
    this.keys = keys;
    this.times = times;
    this.sieve = sieve;
    this.events = events;
    file = new Origin(service, null);
    lastService = service;
    Runnable tooLong = () -> problems.add(Problems.Kind.TOO_LONG, number);
    wrappings = new Wrappings(times, tooLong);
    indented = new IndentedJson((text, origin) -> json(text, origin, true), tooLong);
    textEvents = new TextEvents(keys, times);
    blocks = new TextBlocks(textEvents::hasHeading, this::block);
  }

  @Override
  public void line(byte[] bytes, int start, int end) {
    number++;
    // Nearly every line of a large log ends here: it is checked, but nothing is made of it.
    if (end - start > 1
        && bytes[start] == '{'
        && bytes[start + 1] == '"'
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
    if (line.startsWith("{") && JsonLines.looksLikeJson(line)) {
      json(line, file, true);
    } else {
      inner(wrappings.unwrap(withoutColours(line), file));
    }
  }

  @Override
  public void tooLong() {
    blocks.flush();
    problems.add(Problems.Kind.TOO_LONG, ++number);
  }

  /** Passes on what is still held back, and returns what could not be read. */
  public List<String> finish() {
    wrappings.unfinished().forEach(this::inner);
    indented.flush();
    blocks.flush();
    return problems.describe();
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
    if (indented.take(line.text(), line.origin())) {
      return;
    }
    if (JsonLines.looksLikeJson(line.text())) {
      json(line.text(), line.origin(), false);
    } else {
      blocks.add(withoutColours(line.text()), line.origin());
    }
  }

  private void json(String line, Origin origin, boolean mayBeWrapping) {
    List<JsonLines.Parsed> objects = JsonLines.parse(line, keys);
    if (objects == null) {
      blocks.flush();
      problems.add(Problems.Kind.BAD_JSON, number);
      return;
    }
    for (JsonLines.Parsed each : objects) {
      if (mayBeWrapping && Wrappings.isWrapping(each.object())) {
        inner(wrappings.unwrap(each.object(), origin));
        continue;
      }
      blocks.flush();
      if (!each.ids().isEmpty()) {
        events.accept(KeyedEvents.of(each.object(), each.ids(), null, origin, times));
      }
    }
  }

  private void block(String line, @Nullable String stackTrace, Origin origin) {
    if (sieve.passes(line) || (stackTrace != null && sieve.passes(stackTrace))) {
      events.accept(textEvents.of(line, stackTrace, origin));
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
