package dev.throughline.kotlin

import dev.throughline.TraceContext
import dev.throughline.grpc.TraceServerInterceptor
import dev.throughline.internal.foreign.Stacks
import dev.throughline.kotlin.internal.foreign.KotlinNames
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall
import io.grpc.Metadata
import io.grpc.ServerCall
import io.grpc.Status
import kotlinx.coroutines.CancellationException
import org.slf4j.LoggerFactory

private val log = LoggerFactory.getLogger(TraceServerInterceptor::class.java)

/** grpc-kotlin turns a handler's exception or cancellation into a `close`. This tells the two apart again. */
internal class CoroutineServerCall<Q, R>(traced: ServerCall<Q, R>, private val trace: TraceContext) :
  SimpleForwardingServerCall<Q, R>(traced) {
  override fun close(status: Status, trailers: Metadata) {
    val callerLeft = isCancelled && status.code == Status.Code.CANCELLED
    if (!callerLeft && standsForException(status) && isClosedByGrpcKotlin()) {
      trace.run { log.error("The handler of {} threw", methodDescriptor.fullMethodName, status.cause) }
    }
    super.close(status, trailers)
  }

  /** False for a status that the handler chose, by throwing a `StatusException`. */
  private fun standsForException(status: Status): Boolean = status.description == null &&
    when (status.code) {
      Status.Code.UNKNOWN -> status.cause != null
      Status.Code.CANCELLED -> status.cause is CancellationException
      else -> false
    }

  /** A Java service on the same server makes such a status with `onError`, and has not thrown. */
  private fun isClosedByGrpcKotlin(): Boolean =
    KotlinNames.THROWN.works() && Stacks.has({ it.className.startsWith(KotlinNames.SERVER_CALLS.text()) }, false)
}
