package dev.throughline.kotlin

import dev.throughline.Trace
import dev.throughline.TraceContext
import io.grpc.ServerBuilder
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import org.apache.kafka.clients.consumer.KafkaConsumer
import org.slf4j.Logger
import java.time.Duration

/** The code of `docs/kotlin.md`, here to be compiled. */
class ManualBlocks(private val log: Logger) {
  fun element(scope: CoroutineScope) {
    scope.launch(Trace.current().asContextElement()) {
      delay(100)
      log.info("still this request")
    }
  }

  suspend fun request() {
    withId("nightly-7") {
      Trace.put("job", "invoices")
      launch(Dispatchers.IO) { log.info("exporting") }
    }
  }

  suspend fun field() {
    val item = Trace.openField("itemId", "7").use { Trace.current() }
    withContext(item.asContextElement()) {
      delay(100)
      log.info("reserved")
    }
  }

  fun root(): CoroutineScope {
    val scope = CoroutineScope(SupervisorJob() + TraceContext.empty().asContextElement())
    return scope
  }

  fun grpc(serverBuilder: ServerBuilder<*>) {
    serverBuilder.intercept(TraceCoroutineServerInterceptor())
  }

  suspend fun kafka(consumer: KafkaConsumer<String, String>) {
    consumer.poll(Duration.ofSeconds(1)).forEachTraced { record ->
      delay(100)
      log.info("billing {}", record.key())
    }
  }
}
