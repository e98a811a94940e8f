package dev.throughline.internal.threads;

import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Ties a task to a context. The API supplies it, so that the executors need none of its types. */
public interface Handoff {
  /** The task in the context that is current now. It keeps its place in a priority queue. */
  Runnable inCurrentContext(Runnable task);

  /** The task in the context that is current now. */
  <T extends @Nullable Object> Callable<T> inCurrentContext(Callable<T> task);

  /** The task as a request of its own each time it runs. */
  Runnable asNewRequests(Runnable task);

  /** Undoes {@link #inCurrentContext(Runnable)}, and returns any other task as it is. */
  Runnable asSubmitted(Runnable queued);
}
