package com.acme;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.throughline.Trace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Semaphore;

/** Counts the ids that one kind of work had. */
final class Row {
  static final List<Row> ALL = new ArrayList<>();

  private final String title;
  private final Semaphore seen = new Semaphore(0);
  private final List<Object> kept = new ArrayList<>();
  private int expected = Requests.COUNT;
  private int right;
  private int missing;
  private int wrong;

  /** The version is that of the folder in Maven's repository which {@code type} came from. */
  Row(String library, Class<?> type, String work) {
    Path jar = Path.of(type.getProtectionDomain().getCodeSource().getLocation().getPath());
    title = library + " | " + jar.getParent().getFileName() + " | " + work;
    ALL.add(this);
  }

  /** Sets how many pieces of work there are, if it is not one for each request. */
  void expect(int count) {
    expected = count;
  }

  /** Keeps a pool or cache reachable, since its own timer holds it only weakly. */
  void keep(Object source) {
    kept.add(source);
  }

  /** This thread now works for {@code owner}, which is null for the work of no request. */
  void worksFor(String owner) {
    saw(owner, Trace.currentId());
  }

  synchronized void saw(String owner, String id) {
    if (Objects.equals(owner, id)) {
      right++;
    } else if (id == null) {
      missing++;
    } else {
      wrong++;
    }
    seen.release();
  }

  /** Waits for the work, and returns whether all of it was done with no wrong id. */
  boolean print() throws InterruptedException {
    boolean done = expected > 0 && seen.tryAcquire(expected, 60, SECONDS);
    synchronized (this) {
      System.out.printf("| %s | %d | %d | %d |%n", title, right, missing, wrong);
      if (!done) {
        System.out.println("Not all of this was done: " + title);
      }
      return done && wrong == 0;
    }
  }
}
