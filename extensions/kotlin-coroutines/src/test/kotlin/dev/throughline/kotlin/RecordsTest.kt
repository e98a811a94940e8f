package dev.throughline.kotlin

import dev.throughline.Trace
import dev.throughline.brokers.KafkaBroker
import dev.throughline.fixtures.Hops
import dev.throughline.fixtures.LogLines
import dev.throughline.fixtures.Patience
import dev.throughline.fixtures.Seen
import dev.throughline.kafka.TraceConsumerInterceptor
import dev.throughline.kafka.TraceProducerInterceptor
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.TimeoutCancellationException
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withTimeout
import org.apache.kafka.clients.consumer.ConsumerRecords
import org.apache.kafka.clients.consumer.KafkaConsumer
import org.apache.kafka.clients.producer.KafkaProducer
import org.apache.kafka.clients.producer.ProducerRecord
import org.apache.kafka.common.TopicPartition
import org.apache.kafka.common.serialization.StringDeserializer
import org.apache.kafka.common.serialization.StringSerializer
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.AfterEach
import org.junit.jupiter.api.BeforeEach
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.assertThrows
import java.time.Duration
import java.util.UUID

class RecordsTest {
  private val seen = Seen()
  private val hops = Hops()

  @BeforeEach
  fun listen() = Trace.addHopListener(hops)

  @AfterEach
  fun stopListening() = Trace.removeHopListener(hops)

  /** Sends a record under each id, and polls them as one batch through an intercepted consumer. */
  private fun poll(vararg ids: String, header: String = "x-request-id"): ConsumerRecords<String, String> {
    val partition = TopicPartition("orders-${UUID.randomUUID()}", 0)
    val common = mapOf("bootstrap.servers" to KafkaBroker.shared().bootstrapServers(), "throughline.header" to header)
    val sending = common + ("interceptor.classes" to TraceProducerInterceptor::class.java.name)
    KafkaProducer(sending, StringSerializer(), StringSerializer()).use { producer ->
      ids.forEach { id -> Trace.runWithId(id) { producer.send(ProducerRecord(partition.topic(), 0, "key", id)) } }
    }
    val receiving = common + ("interceptor.classes" to TraceConsumerInterceptor::class.java.name)
    return KafkaConsumer(receiving, StringDeserializer(), StringDeserializer()).use { consumer ->
      consumer.assign(listOf(partition))
      Patience.await().pollInSameThread().until(
        {
          consumer.seek(partition, 0)
          consumer.poll(Duration.ofSeconds(1))
        },
        { it.count() == ids.size },
      )
    }
  }

  @Test
  fun eachRecordAndItsChildrenHaveItsIdAndNobodyElseDoes() {
    val records = poll("A", "B", header = "x-order")
    LogLines().use { log ->
      runBlocking {
        val loop = this
        records.forEachTraced { record ->
          loop.launch { seen.at("bystander") }.join()
          launch(Dispatchers.IO) {
            delay(1)
            seen.at(record.value())
          }
        }
        seen.at("after")
      }
      assertThat(log.all().filter { it.logger().startsWith("dev.throughline") }).isEmpty()
    }
    assertThat(seen.all()).containsExactly("bystander=none", "A=A", "bystander=none", "B=B", "after=none")
    assertThat(hops.started()).hasSize(2)
    assertThat(hops.outcomes()).containsExactly("A OK", "B OK")
  }

  @Test
  fun anExceptionFailsItsHopAndLeavesNoWindow() {
    val records = poll("A", "B", "C")
    runBlocking {
      withId("poller") {
        assertThrows<IllegalStateException> {
          records.records(records.partitions().single()).forEachTraced { record ->
            delay(1)
            check(record.value() != "B") { "no stock" }
          }
        }
        seen.at("caught")
      }
    }
    assertThat(seen.all()).containsExactly("caught=poller")
    assertThat(hops.outcomes()).containsExactly("A OK", "B FAILED")
    assertThat(hops.ended().last().error()).hasMessage("no stock")
  }

  @Test
  fun cancellingTheLoopCancelsTheHopButAHandlersTimeoutFailsIt() {
    val records = poll("A", "B")
    runBlocking {
      launch(start = CoroutineStart.UNDISPATCHED) { records.forEachTraced { awaitCancellation() } }.cancelAndJoin()
      assertThrows<TimeoutCancellationException> { records.forEachTraced { withTimeout(1) { awaitCancellation() } } }
    }
    assertThat(hops.outcomes()).containsExactly("A CANCELLED", "A FAILED")
  }
}
