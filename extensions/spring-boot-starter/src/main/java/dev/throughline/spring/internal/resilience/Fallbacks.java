package dev.throughline.spring.internal.resilience;

import dev.throughline.Trace;
import dev.throughline.TraceContext;
import io.github.resilience4j.core.functions.CheckedSupplier;
import io.github.resilience4j.spring6.fallback.CompletionStageFallbackDecorator;
import io.github.resilience4j.spring6.fallback.FallbackDecorator;
import io.github.resilience4j.spring6.fallback.FallbackMethod;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.Ordered;

/** Runs the fallback of a method that returns a stage in the context of the method's caller. */
public final class Fallbacks implements FallbackDecorator, Ordered {
  private final ObjectProvider<FallbackDecorator> all;
  private volatile @Nullable List<FallbackDecorator> others;

  /** Leaves the work to whichever of {@code all} would have done it. */
  public Fallbacks(ObjectProvider<FallbackDecorator> all) {
    this.all = all;
  }

  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }

  @Override
  public boolean supports(Class<?> type) {
    return CompletionStage.class.isAssignableFrom(type)
        && type.isAssignableFrom(CompletableFuture.class);
  }

  @Override
  public CheckedSupplier<Object> decorate(FallbackMethod fallback, CheckedSupplier<Object> call) {
    TraceContext caller = Trace.current();
    return next(fallback.getReturnType())
        .decorate(
            fallback,
            () -> {
              Object result = call.get();
              return result instanceof CompletionStage<?> stage
                  ? Stages.endingIn(caller, stage)
                  : result;
            });
  }

  private FallbackDecorator next(Class<?> type) {
    List<FallbackDecorator> known = others;
    if (known == null) {
      known = all.orderedStream().filter(one -> !(one instanceof Fallbacks)).toList();
      others = known;
    }
    return known.stream()
        .filter(one -> one.supports(type))
        .findFirst()
        .orElseGet(CompletionStageFallbackDecorator::new);
  }
}
