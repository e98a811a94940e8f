package dev.throughline;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The scopes that the agent opens around work that nobody wrapped. They alone can lose their
 * context. The agent serves every copy of the core in the process, so it finds this class by name,
 * and speaks to it in the JDK's types.
 */
final class InheritedScopes {
  private InheritedScopes() {}

  /** The agent relies on this method's name, and on the order. */
  static List<Object> forAgent() {
    Supplier<@Nullable TraceContext> capture = InheritedScopes::capture;
    Function<@Nullable Object, @Nullable Scope> open = InheritedScopes::open;
    Consumer<BooleanSupplier> disinherit = ScopeStack::disinherit;
    return List.of(capture, open, disinherit);
  }

  /** The current context, or null outside a request. */
  static @Nullable TraceContext capture() {
    Frame top = ScopeStack.top();
    return top == null || top.context().isEmpty() ? null : top.context();
  }

  /**
   * Enters what was captured; anything but a context of this core stands for no request.
   *
   * @return null if the thread already has that context
   */
  static @Nullable Scope open(@Nullable Object captured) {
    TraceContext context = captured instanceof TraceContext own ? own : null;
    if (context == capture()) {
      return null;
    }
    return ScopeStack.open(Frame.ofInherited(context == null ? TraceContext.empty() : context));
  }
}
