package dev.throughline.spring;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import io.micrometer.context.ThreadLocalAccessor;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Lets Micrometer's context propagation, and so Reactor, move our context between threads. */
final class ContextAccessor implements ThreadLocalAccessor<TraceContext> {
  static final String KEY = "dev.throughline";

  // Each setValue is followed by one restore on the same thread, which closes its scope.
  private static final ThreadLocal<Deque<Scope>> OPEN = ThreadLocal.withInitial(ArrayDeque::new);

  @Override
  public Object key() {
    return KEY;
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
