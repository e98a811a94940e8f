package dev.throughline.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Tells people, and the store's readers, of lost rows. But for {@link #blame}, for the writer's
 * thread.
 */
final class LossReport {
  private static final String QUEUE_FULL = "the queue was full";
  private static final long WARNING_NANOS = TimeUnit.MINUTES.toNanos(1);

  private final Path store;
  private final Losses losses;
  private final Consumer<String> warnings;
  private volatile String cause = QUEUE_FULL;
  private long warnedOf;
  private long nextWarning = System.nanoTime();
  private @Nullable Path gapFile;

  LossReport(Path store, Losses losses, Consumer<String> warnings) {
    this.store = store;
    this.losses = losses;
    this.warnings = warnings;
  }

  void blame(Throwable failure) {
    cause = failure.toString();
  }

  /** Warns of new losses, at most once a minute unless this is the last chance. */
  void warn(boolean lastChance) {
    long lost = losses.total();
    if (lost > warnedOf && (lastChance || System.nanoTime() - nextWarning >= 0)) {
      warnings.accept(
          "The log store lost rows: %d lines or hops were not stored in %s: %s"
              .formatted(lost - warnedOf, store, cause));
      warnedOf = lost;
      nextWarning = System.nanoTime() + WARNING_NANOS;
      cause = QUEUE_FULL;
    }
  }

  /** Keeps a file beside the store for as long as there are gaps that are not in it. */
  void updateGapFile() {
    Gap span = losses.span();
    Path wanted = span == null ? null : GapFiles.pathOf(store, span.widened());
    try {
      if (wanted != null && !Files.exists(wanted)) {
        Files.createFile(wanted);
      }
      if (gapFile != null && !gapFile.equals(wanted)) {
        Files.deleteIfExists(gapFile);
      }
      gapFile = wanted;
    } catch (IOException e) {
      // The warning is all that is left, and the next turn tries again.
    }
  }

  /** Removes any process's gap files that are older than everything in the store. */
  void removeGapFilesBefore(long time) throws IOException {
    for (Gap gap : GapFiles.beside(store)) {
      if (gap.until() < time) {
        Files.deleteIfExists(GapFiles.pathOf(store, gap));
      }
    }
  }
}
