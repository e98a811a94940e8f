package dev.throughline;

import static java.util.Objects.requireNonNull;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * For adapters that open a scope from inside an iterator, which cannot see its loop end in a {@code
 * break} or an exception. Each scope carries a tag by which the adapter finds it again, so the
 * adapter needs no thread-local of its own. Every method acts on the calling thread alone. Closing
 * such a scope on another thread ends it without a warning.
 *
 * @param <T> the adapter's type of tag
 */
public final class LoopScopes<T> {
  private final Class<T> tagType;

  private LoopScopes(Class<T> tagType) {
    this.tagType = requireNonNull(tagType, "tagType");
  }

  /** Returns the scopes whose tags are of this type. */
  public static <T> LoopScopes<T> taggedWith(Class<T> tagType) {
    return new LoopScopes<>(tagType);
  }

  /** As {@link Hop#open}, for a scope that may never be closed. Strict mode does not blame it. */
  public Scope open(Hop hop, T tag) {
    return hop.open(requireNonNull(tag, "tag"));
  }

  /**
   * Does nothing.
   *
   * @return false, which means that the caller must close the scope and open another
   * @deprecated Close the scope, and {@link #open} the next hop.
   */
  @Deprecated(since = "0.3.0")
  @SuppressWarnings("InlineMeSuggester")
  public boolean advance(Scope scope, Hop next) {
    return false;
  }

  /**
   * Ends every matching scope, with the blocks of the same request that were opened straight inside
   * it. Scopes of other requests stay as they are.
   */
  public void end(Predicate<? super T> which) {
    for (Scope found = find(which); found != null; found = find(which)) {
      TraceContext context = found.context;
      ScopeStack.withdraw(found, inner -> inner.context.sharesRequestWith(context));
      found.finish(false);
    }
  }

  /**
   * Removes the innermost matching scope without ending its hop, so that the caller can open the
   * hop again in a scope that will be closed.
   *
   * @return the scope's tag, or null if none matches
   */
  public @Nullable T takeOver(Predicate<? super T> which) {
    Scope found = find(which);
    if (found == null) {
      return null;
    }
    ScopeStack.withdraw(found, inner -> false);
    found.release(false);
    return tagType.cast(found.loopTag());
  }

  /** The innermost matching scope. */
  private @Nullable Scope find(Predicate<? super T> which) {
    for (Scope scope = ScopeStack.top(); scope != null; scope = scope.outer) {
      if (tagType.isInstance(scope.loopTag()) && which.test(tagType.cast(scope.loopTag()))) {
        return scope;
      }
    }
    return null;
  }
}
