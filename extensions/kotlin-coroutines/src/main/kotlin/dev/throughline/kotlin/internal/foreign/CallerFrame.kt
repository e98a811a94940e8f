package dev.throughline.kotlin.internal.foreign

import kotlin.coroutines.Continuation
import kotlin.coroutines.jvm.internal.CoroutineStackFrame

/**
 * A continuation through which kotlinx.coroutines still finds the caller's `withContext` blocks, to restore them.
 * It can be loaded only if [KotlinNames.FRAMES] works.
 */
internal abstract class CallerFrame<T>(protected val caller: Continuation<T>) :
  Continuation<T>,
  CoroutineStackFrame {
  override val context get() = caller.context
  override val callerFrame get() = caller as? CoroutineStackFrame

  override fun getStackTraceElement(): StackTraceElement? = null
}
