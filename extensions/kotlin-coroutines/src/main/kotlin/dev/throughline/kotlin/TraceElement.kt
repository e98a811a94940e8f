package dev.throughline.kotlin

import dev.throughline.Trace
import dev.throughline.TraceContext
import dev.throughline.internal.warnings.Warnings
import kotlinx.coroutines.ThreadContextElement
import kotlin.coroutines.AbstractCoroutineContextElement
import kotlin.coroutines.CoroutineContext

/** Enters a context each time that its coroutine is given a thread, and leaves it with the thread. */
internal class TraceElement(val trace: TraceContext) :
  AbstractCoroutineContextElement(TraceElement),
  ThreadContextElement<TraceElement.Turn> {
  companion object Key : CoroutineContext.Key<TraceElement>

  override fun updateThreadContext(context: CoroutineContext): Turn = Turn(trace)

  override fun restoreThreadContext(context: CoroutineContext, oldState: Turn) = oldState.end()

  override fun toString(): String = trace.toString()

  /** A coroutine's time on one thread. Its end also closes the scopes that the coroutine still holds. */
  class Turn(private val trace: TraceContext) {
    private val scope = trace.open()
    private var ended = false

    fun end() {
      // A coroutine that has no dispatcher is restored twice.
      if (ended) return
      ended = true
      if (Trace.current() !== trace) {
        Warnings.warn(
          "A coroutine suspended or ended inside a scope, which was closed so that no other coroutine gets it. " +
            "Around code that suspends, use withId, forEachTraced or asContextElement",
          null,
        )
      }
      scope.close()
    }
  }
}
