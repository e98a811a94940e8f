package dev.throughline.frameworks.kafka;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.kafka.KafkaTrace;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.kafka.receiver.KafkaReceiver;
import reactor.kafka.receiver.ReceiverOptions;
import reactor.kafka.sender.KafkaSender;
import reactor.kafka.sender.SenderOptions;
import reactor.kafka.sender.SenderRecord;

class ReactorKafkaTrial {
  @RegisterExtension final Shop shop = new Shop();

  private final KafkaReceiver<String, String> receiver =
      KafkaReceiver.create(
          ReceiverOptions.<String, String>create(shop.consumerSettings())
              .subscription(List.of(shop.orders)));
  private final KafkaSender<String, String> sender =
      KafkaSender.create(SenderOptions.create(shop.producerSettings()));
  private Disposable running;

  @AfterEach
  void stop() {
    running.dispose();
    sender.close();
  }

  @Test
  void withConfigurationAlone() {
    send(
        receiver
            .receive()
            .flatMap(
                record ->
                    Mono.fromCallable(() -> shop.bill(record.value()))
                        .subscribeOn(Schedulers.parallel())
                        .onErrorResume(e -> Mono.just(shop.giveUp(record.value())))));

    shop.expectRightOnlyAt();
  }

  @Test
  void onThePublishingThreadWithConfigurationAlone() {
    send(
        receiver
            .receiveAutoAck()
            .concatMap(batch -> batch)
            .map(record -> shop.billOrGiveUp(record.value())));

    shop.expectRightOnlyAt();
  }

  @Test
  void withTheRecipe() {
    var results =
        receiver
            .receive()
            .flatMap(
                record -> {
                  try (Scope scope = KafkaTrace.open(record)) {
                    var bill =
                        Trace.wrapSupplier(() -> KafkaTrace.stamp(shop.bill(record.value())));
                    var giveUp =
                        Trace.wrapSupplier(() -> KafkaTrace.stamp(shop.giveUp(record.value())));
                    return Mono.fromSupplier(bill)
                        .subscribeOn(Schedulers.parallel())
                        .onErrorResume(failure -> Mono.fromSupplier(giveUp));
                  }
                });
    send(results);

    shop.expectAllRight();
  }

  private void send(Flux<ProducerRecord<String, String>> records) {
    running = sender.send(records.map(record -> SenderRecord.create(record, 0))).subscribe();
  }
}
