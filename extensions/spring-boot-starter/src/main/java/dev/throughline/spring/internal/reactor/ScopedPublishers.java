package dev.throughline.spring.internal.reactor;

import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.CorePublisher;
import reactor.core.CoreSubscriber;
import reactor.core.Scannable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Publishers that put a {@link ScopedSubscriber} in front of each subscriber.
 *
 * <p>They answer every scan as their source does. {@code Operators.lift} would not do: with
 * automatic context propagation on, Reactor resets everybody's thread-locals at each lift.
 */
final class ScopedPublishers {
  private static volatile boolean active;

  private ScopedPublishers() {}

  /** Publishers outlive the hooks that made them, and then do nothing. */
  static void setActive(boolean now) {
    active = now;
  }

  static <T> Publisher<T> of(Publisher<T> source) {
    // Operators call a Callable on the spot, in place of subscribing to it.
    if (source instanceof Callable
        || source instanceof ScopedMono
        || source instanceof ScopedFlux) {
      return source;
    }
    if (source instanceof Mono<T> mono) {
      return new ScopedMono<>(mono);
    }
    return source instanceof Flux<T> flux ? new ScopedFlux<>(flux) : source;
  }

  private static <T> void connect(CorePublisher<T> source, CoreSubscriber<? super T> subscriber) {
    if (active) {
      ScopedSubscriber.subscribe(source, subscriber);
    } else {
      source.subscribe(subscriber);
    }
  }

  private static final class ScopedMono<T> extends Mono<T> implements Scannable {
    private final Mono<T> source;

    ScopedMono(Mono<T> source) {
      this.source = source;
    }

    @Override
    public void subscribe(CoreSubscriber<? super T> subscriber) {
      connect(source, subscriber);
    }

    @Override
    @SuppressWarnings("rawtypes") // Reactor's signature.
    public @Nullable Object scanUnsafe(Attr key) {
      return Scannable.from(source).scanUnsafe(key);
    }

    @Override
    public String stepName() {
      return Scannable.from(source).stepName();
    }

    @Override
    public String toString() {
      return source.toString();
    }
  }

  private static final class ScopedFlux<T> extends Flux<T> implements Scannable {
    private final Flux<T> source;

    ScopedFlux(Flux<T> source) {
      this.source = source;
    }

    @Override
    public void subscribe(CoreSubscriber<? super T> subscriber) {
      connect(source, subscriber);
    }

    @Override
    public int getPrefetch() {
      return source.getPrefetch();
    }

    @Override
    @SuppressWarnings("rawtypes") // Reactor's signature.
    public @Nullable Object scanUnsafe(Attr key) {
      return Scannable.from(source).scanUnsafe(key);
    }

    @Override
    public String stepName() {
      return Scannable.from(source).stepName();
    }

    @Override
    public String toString() {
      return source.toString();
    }
  }
}
