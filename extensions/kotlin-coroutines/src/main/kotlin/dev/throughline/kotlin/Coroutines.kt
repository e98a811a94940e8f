package dev.throughline.kotlin

import dev.throughline.Trace
import dev.throughline.TraceContext
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.withContext
import kotlin.coroutines.CoroutineContext

/**
 * Returns an element that makes this the current context, MDC included, wherever a coroutine or its children run.
 *
 * A scope that such a coroutine holds when it suspends is closed there, with a warning. The element of
 * [TraceContext.empty] hides whatever id the thread has.
 */
public fun TraceContext.asContextElement(): CoroutineContext.Element = TraceElement(this)

/** Runs [block] as a request of its own, with a new id. */
public suspend fun <T> withId(block: suspend CoroutineScope.() -> T): T = withId(null, block)

/**
 * Runs [block] as a request of its own, which starts with a copy of the enclosing fields. Like [withContext], it
 * waits for the block's children, and does not start in a coroutine that is cancelled.
 *
 * @param id the request's id; null or blank means a new one
 * @throws IllegalArgumentException if the id is not [valid][Trace.isValidId]
 */
public suspend fun <T> withId(id: String?, block: suspend CoroutineScope.() -> T): T =
  withTrace(Trace.open(id).use { Trace.current() }, block)
