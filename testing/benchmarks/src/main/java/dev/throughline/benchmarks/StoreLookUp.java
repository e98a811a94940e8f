package dev.throughline.benchmarks;

import dev.throughline.store.LogStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.SplittableRandom;

/** Look-ups of random ids, in a store of 10 million lines against one of 1 million. */
final class StoreLookUp {
  private static final int SMALL = 1_000_000 / Traffic.LINES;
  private static final int LARGE = 10 * SMALL;

  private StoreLookUp() {}

  static Paired.Ratio measure(Path folder) throws Exception {
    try (LogStore small = filled(folder.resolve("small.sqlite"), SMALL);
        LogStore large = filled(folder.resolve("large.sqlite"), LARGE)) {
      SplittableRandom random = new SplittableRandom(1);
      // The small store's rate over the large one's is the large one's time over the small one's.
      return Paired.compare(
          40, () -> lookUp(large, LARGE, random), () -> lookUp(small, SMALL, random));
    }
  }

  private static LogStore filled(Path file, int requests) throws IOException {
    try (Traffic traffic = Traffic.toStore(file)) {
      traffic.send(requests);
    }
    return LogStore.open(file);
  }

  private static void lookUp(LogStore store, int requests, SplittableRandom random)
      throws IOException {
    for (int i = 0; i < 500; i++) {
      String id = Traffic.idOf(random.nextInt(requests));
      if (store.request(id).lines().size() != Traffic.LINES) {
        throw new IllegalStateException("The store has " + store.request(id));
      }
    }
  }
}
