package dev.throughline.kafka.internal.streams;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One call of a processor, which the processors that it forwards to find on their thread. */
final class Running {
  private static final ThreadLocal<@Nullable Running> INNERMOST = new ThreadLocal<>();

  final InHand record;
  private @Nullable Scope cover;

  Running(InHand record) {
    this.record = record;
  }

  static @Nullable Running innermost() {
    return INNERMOST.get();
  }

  /** The context of the processor's own code. */
  TraceContext shown() {
    return record.operator().runsCodeForOthers() ? TraceContext.empty() : record.context();
  }

  /** The context of what it forwards: the thread's, since it may have opened a scope of its own. */
  TraceContext passedOn() {
    TraceContext current = Trace.current();
    return record.operator().runsCodeForOthers() || (cover != null && current.id() == null)
        ? record.context()
        : current;
  }

  void run(Runnable processor) {
    Running caller = INNERMOST.get();
    INNERMOST.set(this);
    try {
      shown().run(() -> runAndUncover(processor));
    } finally {
      INNERMOST.set(caller);
    }
  }

  private void runAndUncover(Runnable processor) {
    try {
      processor.run();
    } finally {
      if (cover != null) {
        cover.close();
      }
    }
  }

  /**
   * Streams calls its exception handler after the failed processor's scope has ended, and so in
   * this one's. Nothing tells us when the handler is done, so if the failure was not this
   * request's, the rest of this call has no id.
   */
  @SuppressWarnings("MustBeClosedChecker") // By runAndUncover.
  void calleeFailed(Running callee) {
    TraceContext current = Trace.current();
    if (cover == null
        && current.equals(shown())
        && !Objects.equals(current.id(), callee.shown().id())) {
      cover = TraceContext.empty().open();
    }
  }
}
