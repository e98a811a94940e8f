package dev.throughline.kotlin

import dev.throughline.TraceContext
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.withContext
import kotlin.coroutines.Continuation
import kotlin.coroutines.ContinuationInterceptor
import kotlin.coroutines.intrinsics.startCoroutineUninterceptedOrReturn
import kotlin.coroutines.intrinsics.suspendCoroutineUninterceptedOrReturn
import kotlin.coroutines.jvm.internal.CoroutineStackFrame

/** Runs [block] in [trace], and keeps that context from the caller, whatever its dispatcher. */
internal suspend fun <T> withTrace(trace: TraceContext, block: suspend CoroutineScope.() -> T): T {
  val caller = currentCoroutineContext()
  val dispatcher = caller[ContinuationInterceptor]
  val exposed = dispatcher == null || (dispatcher === Dispatchers.Unconfined && caller[TraceElement] == null)
  if (!exposed) return withContext(TraceElement(trace), block)

  // Only a dispatcher applies elements on resumption, and `suspend fun main` has none.
  val traced = suspend { withContext(Dispatchers.Unconfined + TraceElement(trace), block) }
  // The caller is resumed in place by the block or its last child, whose id nothing else would hide.
  val after = caller[TraceElement]?.trace ?: TraceContext.empty()
  return suspendCoroutineUninterceptedOrReturn { traced.startCoroutineUninterceptedOrReturn(ResumedIn(after, it)) }
}

/** It is a stack frame so that kotlinx.coroutines still finds the caller's `withContext` blocks, to restore them. */
private class ResumedIn<T>(private val trace: TraceContext, private val caller: Continuation<T>) :
  Continuation<T>,
  CoroutineStackFrame {
  override val context get() = caller.context
  override val callerFrame get() = caller as? CoroutineStackFrame

  override fun getStackTraceElement(): StackTraceElement? = null

  override fun resumeWith(result: Result<T>) {
    val turn = TraceElement.Turn(trace)
    try {
      caller.resumeWith(result)
    } finally {
      turn.end()
    }
  }
}
