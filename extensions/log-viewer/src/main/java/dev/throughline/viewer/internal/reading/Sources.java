package dev.throughline.viewer.internal.reading;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the sources behind the paths that a user gave. */
public final class Sources {
  private static final int MAX_DEPTH = 16;
  private static final int MAX_FILES = 10_000;
  private static final Pattern STORE_COMPANION =
      Pattern.compile("(.+)-(?:wal|shm|journal|gap_\\d+_\\d+)");

  private final Map<Object, Source> found = new LinkedHashMap<>();
  private final Consumer<String> notes;

  private Sources(Consumer<String> notes) {
    this.notes = notes;
  }

  /** A file that is given twice, or by a link as well, is one source. */
  public static List<Source> find(List<String> paths, Consumer<String> notes) throws IOException {
    Sources sources = new Sources(notes);
    for (String path : paths) {
      try {
        sources.add(path);
      } catch (IOException | InvalidPathException e) {
        throw new IOException(path + ": " + reasonOf(e), e);
      }
    }
    return List.copyOf(sources.found.values());
  }

  /** As {@link #find}, for paths that were there before: one that was rotated away is a note. */
  public static List<Source> findAgain(List<String> paths, Consumer<String> notes) {
    Sources sources = new Sources(notes);
    for (String path : paths) {
      try {
        sources.add(path);
      } catch (IOException e) {
        notes.accept(path + ": skipped: " + reasonOf(e));
      }
    }
    return List.copyOf(sources.found.values());
  }

  static String reasonOf(Exception failure) {
    if (failure instanceof NoSuchFileException) {
      return "there is no such file or folder";
    }
    return failure instanceof AccessDeniedException
        ? "permission denied"
        : Objects.toString(failure.getMessage(), failure.toString());
  }

  private void add(String name) throws IOException {
    if (name.equals("-")) {
      found.putIfAbsent(name, new Source(name, null, false, true));
    } else if (Files.isDirectory(Path.of(name))) {
      addFolder(Path.of(name));
    } else {
      addFile(Path.of(name), true);
    }
  }

  private void addFile(Path file, boolean named) throws IOException {
    if (!Files.readAttributes(file, BasicFileAttributes.class).isRegularFile()) {
      found.putIfAbsent(file, new Source(file.toString(), file, false, named));
      return;
    }
    Matcher companion = STORE_COMPANION.matcher(file.getFileName().toString());
    if (companion.matches() && Files.exists(file.resolveSibling(companion.group(1)))) {
      return;
    }
    try (InputStream in = Files.newInputStream(file)) {
      boolean isStore = Encodings.isStore(in.readNBytes(16));
      found.putIfAbsent(file.toRealPath(), new Source(file.toString(), file, isStore, named));
    }
  }

  private void addFolder(Path top) throws IOException {
    Set<Path> files = new TreeSet<>();
    Files.walkFileTree(
        top,
        Set.of(FileVisitOption.FOLLOW_LINKS),
        MAX_DEPTH,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            return !folder.equals(top) && isHidden(folder)
                ? FileVisitResult.SKIP_SUBTREE
                : FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes)
              throws IOException {
            if (attributes.isDirectory()) {
              notes.accept(file + ": skipped, being more than " + MAX_DEPTH + " folders deep");
            } else if (!attributes.isRegularFile()) {
              notes.accept(file + ": skipped, being a pipe, a socket or a broken link");
            } else if (!isHidden(file) && files.add(file) && files.size() > MAX_FILES) {
              throw new IOException("it holds more than " + MAX_FILES + " files; name fewer");
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException e) throws IOException {
            if (file.equals(top)) {
              throw e;
            }
            notes.accept(file + ": skipped: " + reasonOf(e));
            return FileVisitResult.CONTINUE;
          }
        });
    for (Path file : files) {
      try {
        addFile(file, false);
      } catch (IOException e) {
        notes.accept(file + ": skipped: " + reasonOf(e));
      }
    }
  }

  private static boolean isHidden(Path path) {
    return String.valueOf(path.getFileName()).startsWith(".");
  }
}
