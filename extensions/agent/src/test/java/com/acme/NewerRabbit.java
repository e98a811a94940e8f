package com.acme;

import static java.util.concurrent.TimeUnit.SECONDS;

import com.rabbitmq.client.amqp.impl.AmqpEnvironmentBuilder;
import com.rabbitmq.stream.Environment;
import com.rabbitmq.stream.OffsetSpecification;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.slf4j.MDC;

/** The AMQP 1.0 client passes a message to the stream client, which passes it back. */
public final class NewerRabbit {
  private NewerRabbit() {}

  public static void main(String[] args) throws Exception {
    String there = "s-" + UUID.randomUUID();
    String back = "s-" + UUID.randomUUID();
    var streams = Environment.builder().uri(args[0]).build();
    streams.streamCreator().stream(there).create();
    streams.streamCreator().stream(back).create();
    var producer = streams.producerBuilder().stream(back).build();
    streams.consumerBuilder().stream(there)
        .offset(OffsetSpecification.first())
        .messageHandler(
            (context, message) -> producer.send(producer.messageBuilder().build(), null))
        .build();

    var amqp =
        new AmqpEnvironmentBuilder()
            .build()
            .connectionBuilder()
            .uri(System.getenv("AMQP_URI"))
            .build();
    CompletableFuture<String> seen = new CompletableFuture<>();
    amqp.consumerBuilder().queue(back).stream()
        .offset(0)
        .builder()
        .messageHandler(
            (context, message) -> seen.complete(MDC.get("requestId") + " " + MDC.get("tenant")))
        .build();
    var publisher = amqp.publisherBuilder().queue(there).build();
    publisher.publish(
        publisher.message().annotation("x-request-id", "A").property("baggage", "tenant=acme"),
        outcome -> {});
    System.out.println("= " + seen.get(60, SECONDS));
    Runtime.getRuntime().halt(0);
  }
}
