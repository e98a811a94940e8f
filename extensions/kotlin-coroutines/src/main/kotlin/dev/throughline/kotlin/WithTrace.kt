package dev.throughline.kotlin

import dev.throughline.TraceContext
import dev.throughline.kotlin.internal.foreign.CallerFrame
import dev.throughline.kotlin.internal.foreign.KotlinNames
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.withContext
import kotlin.coroutines.Continuation
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.intrinsics.startCoroutineUninterceptedOrReturn
import kotlin.coroutines.intrinsics.suspendCoroutineUninterceptedOrReturn

/** Runs [block] in [trace], and keeps that context from the caller, whatever its dispatcher. */
internal suspend fun <T> withTrace(trace: TraceContext, block: suspend CoroutineScope.() -> T): T {
  val caller = currentCoroutineContext()
  val dispatcher = caller[ContinuationInterceptor]
  val exposed = dispatcher == null || (dispatcher === Dispatchers.Unconfined && caller[TraceElement] == null)
  if (!exposed) return withContext(TraceElement(trace), block)
  if (!KotlinNames.FRAMES.works()) {
    return withContext(Dispatchers.Unconfined + TraceElement(TraceContext.empty()), block)
  }

  // Only a dispatcher applies elements on resumption, and `suspend fun main` has none.
  val traced = suspend { withContext(Dispatchers.Unconfined + TraceElement(trace), block) }
  // The caller is resumed in place by the block or its last child, whose id nothing else would hide.
  val after = caller[TraceElement]?.trace ?: TraceContext.empty()
  return suspendCoroutineUninterceptedOrReturn { traced.startCoroutineUninterceptedOrReturn(ResumedIn(after, it)) }
}

private class ResumedIn<T>(private val trace: TraceContext, caller: Continuation<T>) : CallerFrame<T>(caller) {
  override fun resumeWith(result: Result<T>) {
    val turn = TraceElement.Turn(trace)
    try {
      caller.resumeWith(result)
    } finally {
      turn.end()
    }
  }
}
