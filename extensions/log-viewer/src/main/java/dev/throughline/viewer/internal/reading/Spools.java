package dev.throughline.viewer.internal.reading;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Copies streams to temporary files as they come, so that the page can search them many times. */
public final class Spools implements AutoCloseable {
  private static final long MAX_BYTES = 1L << 30;

  private final InputStream standardInput;
  private final Consumer<String> notes;
  private final Map<Source, Path> copies = new HashMap<>();
  private final Set<String> stopped = ConcurrentHashMap.newKeySet();

  public Spools(InputStream standardInput, Consumer<String> notes) {
    this.standardInput = standardInput;
    this.notes = notes;
  }

  /** The source itself, or for a stream its copy so far. */
  public synchronized Source repeatable(Source source) throws IOException {
    if (!source.isStream()) {
      return source;
    }
    Path copy = copies.get(source);
    if (copy == null) {
      copy = begin(source);
      copies.put(source, copy);
    }
    return new Source(source.name(), copy, false, true);
  }

  /** Why any stream is no longer being read. */
  public Set<String> problems() {
    return Set.copyOf(stopped);
  }

  private Path begin(Source source) throws IOException {
    Path copy = Files.createTempFile("throughline-", ".log");
    copy.toFile().deleteOnExit();
    Thread copier = new Thread(() -> copy(source, copy), "throughline-spool");
    copier.setDaemon(true);
    copier.start();
    return copy;
  }

  private void copy(Source source, Path copy) {
    Path file = source.file();
    try (InputStream in = file == null ? standardInput : Files.newInputStream(file);
        OutputStream out = Files.newOutputStream(copy, java.nio.file.StandardOpenOption.WRITE)) {
      byte[] buffer = new byte[1 << 16];
      long total = 0;
      for (int count; (count = in.read(buffer)) >= 0; ) {
        total += count;
        if (total > MAX_BYTES) {
          throw new IOException("it is over 1 GiB");
        }
        out.write(buffer, 0, count);
      }
    } catch (IOException e) {
      String problem = source.name() + ": the rest is not read: " + Sources.reasonOf(e);
      stopped.add(problem);
      notes.accept(problem);
    }
  }

  @Override
  public synchronized void close() throws IOException {
    for (Path copy : copies.values()) {
      Files.deleteIfExists(copy);
    }
  }
}
