package dev.throughline.internal.foreign;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.throughline.internal.warnings.Warnings;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Something that we do only while all of its names in one library are there. Its code asks {@link
 * #works} first, and otherwise gives no id. Nothing here throws.
 */
public final class Part {
  /** Finds a name, and fails in any way if it is not there. */
  public interface Search {
    Object find() throws Exception;
  }

  private final @Nullable ClassLoader loader;
  private final String library;
  private final String marker;
  private final String loss;
  private final List<Name> names = new CopyOnWriteArrayList<>();
  private final AtomicReference<@Nullable Name> missing = new AtomicReference<>();
  private volatile boolean resolved;
  private volatile @Nullable Name takenAway;

  Part(@Nullable ClassLoader loader, String library, String marker, String loss) {
    this.loader = loader;
    this.library = library;
    this.marker = marker;
    this.loss = loss;
  }

  /** Declares a class, by its binary name. */
  @CanIgnoreReturnValue
  public Name type(String className) {
    return name(className, () -> load(className));
  }

  /** Declares any other name. The search may link to it, as {@code () -> Internal.class} does. */
  @CanIgnoreReturnValue
  public Name name(String text, Search search) {
    return add(new Name(this, null, text, search));
  }

  Name add(Name name) {
    names.add(name);
    return name;
  }

  /**
   * False if the library is there and one of the names is not, which is warned about once. After
   * the first call it only reads two fields.
   */
  public boolean works() {
    if (!resolved) {
      if (isLibraryThere()) {
        for (Name name : names) {
          name.resolve();
        }
      }
      resolved = true;
    }
    return missing.get() == null;
  }

  /** Whether the library is on the class path at all. */
  public boolean isLibraryThere() {
    try {
      return load(marker) != null;
    } catch (ClassNotFoundException | LinkageError absent) {
      return false;
    }
  }

  public List<Name> names() {
    return List.copyOf(names);
  }

  public String marker() {
    return marker;
  }

  public String loss() {
    return loss;
  }

  /** For tests: acts as if the library had renamed this one; null puts all back. */
  public void takeAway(@Nullable Name name) {
    takenAway = name;
    missing.set(null);
    resolved = false;
    names.forEach(Name::forget);
  }

  boolean isTakenAway(Name name) {
    return name == takenAway;
  }

  void miss(Name name, Throwable cause) {
    if (missing.compareAndSet(null, name)) {
      Register.MISSES.add(library + " lacks " + name + ", so " + loss);
      Warnings.missingName(library, name.toString(), loss, cause);
    }
  }

  /** A framework may be in a loader below ours, which only the thread knows. */
  private Class<?> load(String className) throws ClassNotFoundException {
    try {
      return Class.forName(className, false, loader);
    } catch (ClassNotFoundException e) {
      return Class.forName(className, false, Thread.currentThread().getContextClassLoader());
    }
  }

  @Override
  public String toString() {
    return library + ": " + loss;
  }
}
