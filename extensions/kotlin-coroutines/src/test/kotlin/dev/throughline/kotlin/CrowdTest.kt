package dev.throughline.kotlin

import dev.throughline.Trace
import dev.throughline.fixtures.Seen
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.CoroutineExceptionHandler
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.flowOn
import kotlinx.coroutines.joinAll
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeout
import kotlinx.coroutines.yield
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.slf4j.MDC
import java.util.concurrent.Callable
import java.util.concurrent.ConcurrentLinkedQueue
import java.util.concurrent.CyclicBarrier
import java.util.concurrent.Executors
import java.util.concurrent.atomic.AtomicInteger
import kotlin.coroutines.CoroutineContext

private const val COROUTINES = 10_000
private const val THREADS = 4

class CrowdTest {
  private val right = AtomicInteger()
  private val others = ConcurrentLinkedQueue<String>()

  private fun expect(id: String?) {
    val found = listOf(Trace.currentId(), MDC.get("requestId"), Trace.get("owner"), MDC.get("owner"))
    if (found.all { it == id }) right.incrementAndGet() else others.add("$id had $found")
  }

  @Test
  fun tenThousandCoroutinesKeepTheirIdsThroughCancellationAndFailure() {
    val pools = List(2) { Executors.newFixedThreadPool(THREADS) }
    val own = pools.map { it.asCoroutineDispatcher() }
    val dispatchers = own + listOf(Dispatchers.Default, Dispatchers.IO, Dispatchers.Unconfined)
    val failures = AtomicInteger()
    val scope = CoroutineScope(SupervisorJob() + CoroutineExceptionHandler { _, _ -> failures.incrementAndGet() })
    val arrived = List(COROUTINES) { CompletableDeferred<Unit>() }
    val gate = CompletableDeferred<Unit>()
    try {
      runBlocking {
        val jobs = List(COROUTINES) { n ->
          scope.launch(dispatchers[n % 5]) {
            try {
              withId("id-$n") { request(n, dispatchers[n / 5 % 5], arrived[n], gate) }
            } finally {
              expect(null)
            }
          }
        }
        arrived.joinAll()
        gate.complete(Unit)
        jobs.filterIndexed { n, _ -> n % 4 == 0 }.forEach { it.cancel() }
        jobs.joinAll()
      }
      assertThat(others).isEmpty()
      assertThat(right).hasValue(6 * COROUTINES)
      assertThat(failures).hasValue(COROUTINES / 2)

      // Kotlin's own threads cannot each be given a task; the leak check on every test covers them.
      for (pool in pools) {
        val everyThread = CyclicBarrier(THREADS)
        val leftovers = Callable {
          everyThread.await()
          Seen.id() + MDC.getCopyOfContextMap().orEmpty()
        }
        assertThat(pool.invokeAll(List(THREADS) { leftovers }).map { it.get() }).containsOnly("none{}")
      }
    } finally {
      own.forEach { it.close() }
    }
  }

  /** Of every four requests one is cancelled, one throws, one has a failing child, and one succeeds. */
  private suspend fun request(
    n: Int,
    other: CoroutineContext,
    arrived: CompletableDeferred<Unit>,
    gate: CompletableDeferred<Unit>,
  ) = coroutineScope {
    val id = "id-$n"
    Trace.put("owner", id)
    val child = launch(other, CoroutineStart.UNDISPATCHED) {
      try {
        awaitCancellation()
      } finally {
        expect(id)
      }
    }
    try {
      withContext(other) {
        yield()
        expect(id)
      }
      runCatching { withTimeout(1) { awaitCancellation() } }
      expect(id)
      flowOf(1).flowOn(other).collect { expect(id) }
      arrived.complete(Unit)
      gate.await()
      when (n % 4) {
        0 -> awaitCancellation()
        1 -> error("its own failure")
        2 -> async(other) { error("a child's failure") }.await()
        else -> child.cancel()
      }
    } finally {
      expect(id)
    }
  }
}
