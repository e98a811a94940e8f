package dev.throughline.kotlin

import dev.throughline.Trace
import dev.throughline.TraceConfig
import dev.throughline.grpc.TraceServerInterceptor
import io.grpc.Metadata
import io.grpc.ServerCall
import io.grpc.ServerCallHandler
import io.grpc.ServerInterceptor
import io.grpc.kotlin.CoroutineContextServerInterceptor
import kotlin.coroutines.CoroutineContext

/**
 * A [TraceServerInterceptor] whose context also reaches the coroutines of grpc-kotlin's handlers. Thread-safe.
 *
 * Register it in that one's place: last on the `ServerBuilder`. Needs `grpc-interceptors`.
 */
public class TraceCoroutineServerInterceptor private constructor(private val tracing: TraceServerInterceptor) :
  ServerInterceptor {
  /** Uses the [default settings][TraceConfig.defaults]. */
  public constructor() : this(TraceServerInterceptor())

  /** Uses the given settings. */
  public constructor(config: TraceConfig) : this(TraceServerInterceptor(config))

  override fun <Q : Any, R : Any> interceptCall(
    call: ServerCall<Q, R>,
    headers: Metadata,
    next: ServerCallHandler<Q, R>,
  ): ServerCall.Listener<Q> = tracing.interceptCall(call, headers) { traced, sameHeaders ->
    AddsElement.interceptCall(CoroutineServerCall(traced, Trace.current()), sameHeaders, next)
  }

  private object AddsElement : CoroutineContextServerInterceptor() {
    override fun coroutineContext(call: ServerCall<*, *>, headers: Metadata): CoroutineContext =
      Trace.current().asContextElement()
  }
}
