package dev.throughline.spring.internal.reactor;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import io.micrometer.context.ContextRegistry;
import io.micrometer.context.ThreadLocalAccessor;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Lets Micrometer's context propagation, and so Reactor, move our context between threads. It loads
 * without Reactor.
 */
public final class ContextAccessor implements ThreadLocalAccessor<TraceContext> {
  // Each setValue is followed by one restore on the same thread, which closes its scope.
  private static final ThreadLocal<Deque<Scope>> OPEN = ThreadLocal.withInitial(ArrayDeque::new);

  private ContextAccessor() {}

  /**
   * Registers it once, and for good. Micrometer restores only the accessors that are registered, so
   * removing ours would leave an id on each thread that is in a task at that moment.
   */
  public static synchronized void register() {
    ContextRegistry registry = ContextRegistry.getInstance();
    if (registry.getThreadLocalAccessors().stream().noneMatch(ContextAccessor.class::isInstance)) {
      registry.registerThreadLocalAccessor(new ContextAccessor());
    }
  }

  @Override
  public Object key() {
    return ReactorContexts.KEY;
  }

  @Override
  public @Nullable TraceContext getValue() {
    TraceContext context = Trace.current();
    return context == TraceContext.empty() ? null : context;
  }

  @Override
  @SuppressWarnings("MustBeClosedChecker")
  public void setValue(TraceContext context) {
    OPEN.get().push(context.open());
  }

  @Override
  public void setValue() {
    setValue(TraceContext.empty());
  }

  @Override
  public void restore(TraceContext previous) {
    restore();
  }

  @Override
  public void restore() {
    Scope scope = OPEN.get().poll();
    if (scope != null) {
      scope.close();
    }
  }
}
