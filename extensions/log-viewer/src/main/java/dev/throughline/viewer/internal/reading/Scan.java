package dev.throughline.viewer.internal.reading;

import dev.throughline.store.LogStore;
import dev.throughline.viewer.internal.formats.Event;
import dev.throughline.viewer.internal.formats.EventReader;
import dev.throughline.viewer.internal.formats.IdKeys;
import dev.throughline.viewer.internal.formats.LineSplitter;
import dev.throughline.viewer.internal.formats.Sieve;
import dev.throughline.viewer.internal.formats.TimeSettings;
import dev.throughline.viewer.internal.formats.Times;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.zip.ZipException;

/** One pass over all sources. */
public final class Scan {
  /** What a pass does with what it finds. */
  public interface Visitor {
    void store(LogStore store, Source source) throws IOException;

    void event(Event event, Source source);
  }

  private final List<Source> sources;
  private final IdKeys keys;
  private final TimeSettings timeSettings;
  private final InputStream standardInput;
  private final Consumer<String> notes;

  public Scan(
      List<Source> sources,
      IdKeys keys,
      TimeSettings timeSettings,
      InputStream standardInput,
      Consumer<String> notes) {
    this.sources = sources;
    this.keys = keys;
    this.timeSettings = timeSettings;
    this.standardInput = standardInput;
    Set<String> said = new HashSet<>();
    this.notes =
        note -> {
          if (said.add(note)) {
            notes.accept(note);
          }
        };
  }

  public List<Source> sources() {
    return sources;
  }

  /** Whether a second pass would see the same lines. */
  public boolean canRepeat() {
    return sources.stream().noneMatch(Source::isStream);
  }

  public void note(String text) {
    notes.accept(text);
  }

  /** A source that cannot be read is an error if the user named it, and otherwise a note. */
  public void run(Sieve sieve, Visitor visitor, Progress progress) throws IOException {
    try (progress) {
      for (Source source : sources) {
        try {
          read(source, sieve, visitor, progress);
        } catch (IOException e) {
          // A store's errors name it already.
          String text =
              source.isStore() ? Sources.reasonOf(e) : source.name() + ": " + Sources.reasonOf(e);
          if (source.named()) {
            throw new IOException(text, e);
          }
          progress.clear();
          notes.accept("skipped " + text);
        }
      }
    }
  }

  private void read(Source source, Sieve sieve, Visitor visitor, Progress progress)
      throws IOException {
    Path file = source.file();
    if (file != null && source.isStore()) {
      try (LogStore store = LogStore.open(file)) {
        visitor.store(store, source);
      }
      return;
    }
    Instant written =
        file == null || source.isStream()
            ? Instant.now()
            : Files.getLastModifiedTime(file).toInstant();
    Times times = new Times(timeSettings, written);
    EventReader reader =
        new EventReader(
            source.service(), keys, times, sieve, event -> visitor.event(event, source));
    List<String> problems = new ArrayList<>();
    try (InputStream raw =
            progress.counting(file == null ? standardInput : Files.newInputStream(file));
        InputStream text = Encodings.toUtf8(raw)) {
      LineSplitter.split(text, reader);
    } catch (EOFException | ZipException e) {
      problems.add("the gzip data is cut off or damaged, so what follows that point is missing");
    }
    problems.addAll(reader.finish());
    problems.addAll(times.doubts());
    for (String problem : problems) {
      progress.clear();
      notes.accept(source.name() + ": " + problem);
    }
  }
}
