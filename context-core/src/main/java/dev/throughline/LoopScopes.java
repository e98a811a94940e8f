package dev.throughline;

import static java.util.Objects.requireNonNull;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * For adapters that open a scope from inside an iterator, which cannot see its loop end in a {@code
 * break} or an exception. Each scope carries a tag by which the adapter finds it again, so the
 * adapter needs no thread-local of its own. Every method acts on the calling thread alone.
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
   * Moves a scope on to the next hop, where that is cheaper than closing it and opening another and
   * has the same effect. The scope keeps its tag.
   *
   * @return false if nothing was done, so that the caller must close and open
   */
  public boolean advance(Scope scope, Hop next) {
    return !next.isHeard() && scope.advance(next.context());
  }

  /**
   * Ends every matching scope, with the blocks of the same request that were opened straight inside
   * it. Scopes of other requests stay as they are.
   */
  public void end(Predicate<? super T> which) {
    for (int found = find(which); found > 0; found = find(which)) {
      TraceContext context = ScopeStack.contextAt(found);
      while (ScopeStack.depth() > found
          && ScopeStack.contextAt(found + 1).sharesRequestWith(context)) {
        ScopeStack.withdraw(found + 1);
      }
      ScopeStack.endHop(ScopeStack.withdraw(found));
    }
  }

  /**
   * Removes the innermost matching scope without ending its hop, so that the caller can open the
   * hop again in a scope that will be closed.
   *
   * @return the scope's tag, or null if none matches
   */
  public @Nullable T takeOver(Predicate<? super T> which) {
    int found = find(which);
    if (found == 0) {
      return null;
    }
    T tag = tagType.cast(ScopeStack.loopTagAt(found));
    ScopeStack.withdraw(found);
    return tag;
  }

  /** The depth of the innermost matching scope, or 0. */
  private int find(Predicate<? super T> which) {
    for (int depth = ScopeStack.depth(); depth > 0; depth--) {
      Object tag = ScopeStack.loopTagAt(depth);
      if (tagType.isInstance(tag) && which.test(tagType.cast(tag))) {
        return depth;
      }
    }
    return 0;
  }
}
