package dev.throughline.spring.internal.messaging;

import dev.throughline.TraceContext;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscriber;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.Scannable;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;

/** Hands the outcome of a listener's {@code Mono} to Spring in the message's context. */
final class ReplySubscriber<T> implements CoreSubscriber<T> {
  private final CoreSubscriber<? super T> spring;
  private final TraceContext context;

  private ReplySubscriber(CoreSubscriber<? super T> spring, TraceContext context) {
    this.spring = spring;
    this.context = context;
  }

  static Object bindIfMono(Object value, TraceContext context) {
    return value instanceof Mono<?> mono ? new Reply<>(mono, context) : value;
  }

  @Override
  public Context currentContext() {
    return spring.currentContext();
  }

  @Override
  public void onSubscribe(Subscription subscription) {
    spring.onSubscribe(subscription);
  }

  @Override
  public void onNext(T value) {
    context.run(() -> spring.onNext(value));
  }

  @Override
  public void onError(Throwable failure) {
    context.run(() -> spring.onError(failure));
  }

  @Override
  public void onComplete() {
    context.run(spring::onComplete);
  }

  private static final class Reply<T> extends Mono<T> implements Scannable {
    private final Mono<T> source;
    private final TraceContext context;

    Reply(Mono<T> source, TraceContext context) {
      this.source = source;
      this.context = context;
    }

    @Override
    public void subscribe(CoreSubscriber<? super T> spring) {
      // As a plain Subscriber, so that Reactor applies its hooks to the source.
      source.subscribe((Subscriber<T>) new ReplySubscriber<T>(spring, context));
    }

    /**
     * Automatic context propagation clears thread-locals after any publisher that is not Reactor's
     * own. This one changes no thread, and so says that it is.
     */
    @Override
    @SuppressWarnings("rawtypes") // Reactor's signature.
    public @Nullable Object scanUnsafe(Attr key) {
      return key.getClass().getSimpleName().equals("InternalProducerAttr") ? true : null;
    }
  }
}
