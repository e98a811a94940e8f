package dev.throughline.kotlin

import dev.throughline.Hop
import dev.throughline.kafka.KafkaTrace
import kotlinx.coroutines.CancellationException
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.currentCoroutineContext
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.isActive
import org.apache.kafka.clients.consumer.ConsumerRecord
import java.util.Spliterators

/**
 * Calls [handler] for each record in turn, in that record's context, which ends when the handler and its children do.
 * An exception or a cancellation ends the loop and passes through. Needs `kafka-propagation`.
 *
 * @receiver what `poll` returned, a part of it, or any other collection of records
 */
public suspend fun <K, V> Iterable<ConsumerRecord<K, V>>.forEachTraced(
  handler: suspend CoroutineScope.(ConsumerRecord<K, V>) -> Unit,
) {
  val caller = currentCoroutineContext()
  // A batch's own iterator would take this for a plain loop.
  for (record in Spliterators.iterator(spliterator())) {
    caller.ensureActive()
    val hop = KafkaTrace.receive(record)
    hop.start()
    try {
      withTrace(hop.context()) { handler(record) }
    } catch (e: Throwable) {
      // The handler's own timeout is a CancellationException too, but nobody has given up on the loop.
      if (e is CancellationException && !caller.isActive) {
        hop.end(Hop.Outcome.CANCELLED, null, null)
      } else {
        hop.end(Hop.Outcome.FAILED, null, e)
      }
      throw e
    }
    hop.end(Hop.Outcome.OK, null, null)
  }
}
