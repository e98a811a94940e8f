package dev.throughline.spring.internal.reactor;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CorePublisher;
import reactor.core.CoreSubscriber;
import reactor.core.Fuseable;
import reactor.core.Scannable;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

/**
 * Passes each signal on, up or down, in the subscriber's own context. A subscriber that has none
 * hides the thread's, which is some other request's.
 *
 * <p>Fusion passes through too, because it decides on which thread a source is read.
 */
class ScopedSubscriber<T> implements CoreSubscriber<T>, Fuseable.QueueSubscription<T>, Scannable {
  private final CoreSubscriber<? super T> actual;
  private final TraceContext context;
  private final boolean captured;

  private Subscription upstream = Operators.emptySubscription();
  private boolean subscribed;

  private ScopedSubscriber(CoreSubscriber<? super T> actual) {
    Context reactor = actual.currentContext();
    this.actual = actual;
    context = ReactorContexts.contextOf(reactor);
    captured = context != TraceContext.empty() && !reactor.hasKey(ReactorContexts.KEY);
  }

  static <T> void subscribe(CorePublisher<T> source, CoreSubscriber<? super T> actual) {
    ScopedSubscriber<T> scoped =
        actual instanceof Fuseable.ConditionalSubscriber<? super T> conditional
            ? new Conditional<T>(conditional)
            : new ScopedSubscriber<T>(actual);
    try (Scope scope = scoped.enter()) {
      source.subscribe(scoped);
    }
  }

  /** Returns null if the thread is in the context already, as it is for most of a chain. */
  @SuppressWarnings("MustBeClosedChecker")
  final @Nullable Scope enter() {
    return Trace.current() == context ? null : context.open();
  }

  @Override
  public Context currentContext() {
    Context reactor = actual.currentContext();
    return captured ? reactor.put(ReactorContexts.KEY, context) : reactor;
  }

  @Override
  public void onSubscribe(Subscription subscription) {
    // A second one is for the subscriber to refuse, which must not cancel the first.
    boolean first = !subscribed;
    if (first) {
      subscribed = true;
      upstream = subscription;
    }
    try (Scope scope = enter()) {
      actual.onSubscribe(first ? this : subscription);
    }
  }

  @Override
  public void onNext(T value) {
    try (Scope scope = enter()) {
      actual.onNext(value);
    }
  }

  @Override
  public void onError(Throwable failure) {
    try (Scope scope = enter()) {
      actual.onError(failure);
    }
  }

  @Override
  public void onComplete() {
    try (Scope scope = enter()) {
      actual.onComplete();
    }
  }

  @Override
  public void request(long count) {
    try (Scope scope = enter()) {
      upstream.request(count);
    }
  }

  @Override
  public void cancel() {
    try (Scope scope = enter()) {
      upstream.cancel();
    }
  }

  @Override
  public int requestFusion(int mode) {
    return upstream instanceof Fuseable.QueueSubscription<?> queue
        ? queue.requestFusion(mode)
        : Fuseable.NONE;
  }

  @Override
  @SuppressWarnings("unchecked") // The subscription of a publisher of T.
  public @Nullable T poll() {
    try (Scope scope = enter()) {
      return upstream instanceof Fuseable.QueueSubscription<?> queue ? (T) queue.poll() : null;
    }
  }

  @Override
  public int size() {
    return upstream instanceof Fuseable.QueueSubscription<?> queue ? queue.size() : 0;
  }

  @Override
  public boolean isEmpty() {
    return !(upstream instanceof Fuseable.QueueSubscription<?> queue) || queue.isEmpty();
  }

  @Override
  public void clear() {
    if (upstream instanceof Fuseable.QueueSubscription<?> queue) {
      queue.clear();
    }
  }

  @Override
  @SuppressWarnings("rawtypes") // Reactor's signature.
  public @Nullable Object scanUnsafe(Attr key) {
    if (key == Attr.PARENT) {
      return upstream;
    }
    return key == Attr.ACTUAL ? actual : null;
  }

  private static final class Conditional<T> extends ScopedSubscriber<T>
      implements Fuseable.ConditionalSubscriber<T> {
    private final Fuseable.ConditionalSubscriber<? super T> conditional;

    Conditional(Fuseable.ConditionalSubscriber<? super T> conditional) {
      super(conditional);
      this.conditional = conditional;
    }

    @Override
    public boolean tryOnNext(T value) {
      try (Scope scope = enter()) {
        return conditional.tryOnNext(value);
      }
    }
  }
}
