package dev.throughline.spring.internal.resilience;

import dev.throughline.TraceContext;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Resilience4j reacts to a stage on whichever thread ends it, which may be another request's. */
final class Stages {
  private Stages() {}

  /** A stage with the same outcome, whose callbacks run in {@code context}. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback hands on both outcomes.
  static CompletableFuture<@Nullable Object> endingIn(
      TraceContext context, CompletionStage<?> stage) {
    CompletableFuture<@Nullable Object> same = new CompletableFuture<>();
    stage.whenComplete(
        (value, failure) ->
            context.run(
                () -> {
                  if (failure == null) {
                    same.complete(value);
                  } else {
                    same.completeExceptionally(failure);
                  }
                }));
    return same;
  }
}
