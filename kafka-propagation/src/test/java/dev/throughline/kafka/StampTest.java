package dev.throughline.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

class StampTest {
  private final ProducerRecord<String, String> record = new ProducerRecord<>("orders", "7");

  @Test
  void theCopyKeepsItsIdWhoeverSendsIt() {
    var stamped = Trace.callWithId("maker", () -> KafkaTrace.stamp(record));
    var interceptor = new TraceProducerInterceptor<String, String>();

    var sent = Trace.callWithId("sender", () -> interceptor.onSend(stamped));

    assertThat(headers(sent)).containsExactly("x-request-id=maker");
    assertThat(headers(record)).isEmpty();
  }

  @Test
  void listedFieldsTravel() {
    TraceConfig config = TraceConfig.defaults().with(Map.of("throughline.fields", "tenant"));

    var stamped =
        Trace.callWithId(
            "maker",
            () -> {
              Trace.put("tenant", "acme");
              return KafkaTrace.stamp(record, config);
            });

    assertThat(headers(stamped)).hasSize(2).anyMatch(header -> header.endsWith("acme"));
  }

  private static List<String> headers(ProducerRecord<?, ?> record) {
    return Stream.of(record.headers().toArray())
        .map(header -> header.key() + "=" + new String(header.value(), UTF_8))
        .toList();
  }
}
