package dev.throughline.kafka;

import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.throughline.TraceConfig;
import java.lang.reflect.Proxy;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** Run by the matrix alone, on a kafka-clients that has no headers. */
class TooOldLibraryCheck {

  @Test
  void everyEntryPointNamesTheVersion() {
    var record = new ConsumerRecord<>("topic", 0, 0, "key", "value");
    List<ThrowingCallable> entryPoints =
        List.of(
            () -> new TraceProducerInterceptor<>(),
            () -> new TraceConsumerInterceptor<>(TraceConfig.defaults()),
            () -> KafkaTrace.wrap(unusedProducer()),
            () -> KafkaTrace.forEach(List.of(record), each -> {}),
            () -> KafkaTrace.receive(record));

    for (ThrowingCallable entryPoint : entryPoints) {
      assertThatIllegalStateException()
          .isThrownBy(entryPoint)
          .withMessageContaining("needs kafka-clients 0.11 or later");
    }
  }

  private static Producer<?, ?> unusedProducer() {
    return (Producer<?, ?>)
        Proxy.newProxyInstance(
            Producer.class.getClassLoader(),
            new Class<?>[] {Producer.class},
            (proxy, method, args) -> null);
  }
}
