package dev.throughline.frameworks.kafka;

import static dev.throughline.fixtures.Patience.await;
import static dev.throughline.frameworks.kafka.Place.DEAD_LETTER;
import static dev.throughline.frameworks.kafka.Place.SENT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.fixtures.Hops;
import dev.throughline.fixtures.LogLines;
import dev.throughline.internal.foreign.Name;
import dev.throughline.kafka.TraceConsumerInterceptor;
import dev.throughline.kafka.TraceInterceptStrategy;
import dev.throughline.kafka.TraceProducerInterceptor;
import dev.throughline.kafka.internal.foreign.KafkaNames;
import java.util.List;
import java.util.function.Function;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.builder.Builder;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.ProcessorDefinition;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.processor.aggregate.GroupedMessageAggregationStrategy;
import org.apache.camel.processor.aggregate.StringAggregationStrategy;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class CamelTrial {
  /** What stands between the consumer and the step that bills. */
  enum Route {
    PLAIN,
    THREADS,
    SEDA,
    BATCH_AND_SPLIT,
    AGGREGATE_AND_SPLIT,
    HEADERS_REMOVED
  }

  @RegisterExtension final Shop shop = new Shop();

  private final CamelContext camel = new DefaultCamelContext();

  @AfterEach
  void stop() {
    camel.stop();
  }

  @ParameterizedTest
  @EnumSource
  void withConfigurationAlone(Route route) throws Exception {
    start(route);

    if (route == Route.HEADERS_REMOVED || route == Route.BATCH_AND_SPLIT) {
      shop.expectRightOnlyAt();
    } else {
      shop.expectRightOnlyAt(SENT, DEAD_LETTER);
    }
  }

  @ParameterizedTest
  @EnumSource
  void withTheRecipe(Route route) throws Exception {
    camel.getCamelContextExtension().addInterceptStrategy(new TraceInterceptStrategy());
    start(route);

    shop.expectAllRight();
  }

  @Test
  void eachRecordIsOneHopThatEndsAsItsExchangeDoes() throws Exception {
    Hops hops = new Hops();
    camel
        .getCamelContextExtension()
        .addInterceptStrategy(new TraceInterceptStrategy(hops.config()));
    start(Route.THREADS);

    shop.expectAllRight();
    await().until(() -> hops.ended().size() >= Shop.ORDERS);
    assertThat(hops.outcomes()).hasSize(Shop.ORDERS).contains("order-6 OK", "order-7 FAILED");
  }

  @Test
  void recordsMergedIntoOneMessageHaveNoId() throws Exception {
    camel.getCamelContextExtension().addInterceptStrategy(new TraceInterceptStrategy());
    start(
        "",
        from ->
            from.aggregate(Builder.constant(1), new StringAggregationStrategy().delimiter(","))
                .completionSize(10)
                .split(Builder.body().tokenize(","))
                .removeHeader("x-request-id"));

    shop.expectRightOnlyAt();
  }

  @Test
  void anExchangeFromElsewhereKeepsItsCallersId() throws Exception {
    camel.getCamelContextExtension().addInterceptStrategy(new TraceInterceptStrategy());
    RouteBuilder.addRoutes(
        camel, routes -> routes.from("direct:id").setBody(any -> Trace.currentId()));
    camel.start();

    try (var template = camel.createProducerTemplate();
        Scope scope = Trace.open("caller")) {
      assertThat(template.requestBody("direct:id", "")).isEqualTo("caller");
    }
  }

  static List<Name> names() {
    return KafkaNames.CAMEL.names();
  }

  @ParameterizedTest
  @MethodSource("names")
  void withoutOneOfCamelsNamesTheStepsHaveNoId(Name name) throws Exception {
    KafkaNames.CAMEL.takeAway(name);
    try (LogLines log = new LogLines()) {
      camel.getCamelContextExtension().addInterceptStrategy(new TraceInterceptStrategy());
      start(Route.PLAIN);

      shop.expectRightOnlyAt(SENT, DEAD_LETTER);
      assertThat(log.containing("cannot use " + name)).hasSize(1);
    } finally {
      KafkaNames.CAMEL.takeAway(null);
    }
  }

  private void start(Route route) throws Exception {
    if (route == Route.SEDA) {
      RouteBuilder.addRoutes(camel, routes -> routes.from(consumer("")).to("seda:orders"));
      startFrom("seda:orders?concurrentConsumers=4&pollTimeout=50", from -> from);
      return;
    }
    start(
        route == Route.BATCH_AND_SPLIT ? "&batching=true" : "",
        from ->
            switch (route) {
              case PLAIN, SEDA -> from;
              case THREADS -> from.threads(4);
              case BATCH_AND_SPLIT ->
                  from.split(Builder.body())
                      .parallelProcessing()
                      .setBody(part -> order(part.getMessage().getBody(Exchange.class)));
              case AGGREGATE_AND_SPLIT ->
                  from.aggregate(Builder.constant(1), new GroupedMessageAggregationStrategy())
                      .completionSize(10)
                      .split(Builder.body());
              case HEADERS_REMOVED -> from.removeHeaders("*");
            });
  }

  private void start(String options, Function<RouteDefinition, ProcessorDefinition<?>> before)
      throws Exception {
    startFrom(consumer(options), before);
  }

  private void startFrom(String source, Function<RouteDefinition, ProcessorDefinition<?>> before)
      throws Exception {
    RouteBuilder.addRoutes(
        camel,
        routes -> {
          routes
              .onException(IllegalStateException.class)
              .maximumRedeliveries(1)
              .redeliveryDelay(1)
              .handled(true)
              .process(exchange -> shop.giveUp(order(exchange)))
              .to(producer(shop.deadLetters));
          before
              .apply(routes.from(source))
              .process(exchange -> shop.bill(order(exchange)))
              .to(producer(shop.invoices));
        });
    camel.start();
  }

  private static String order(Exchange exchange) {
    return exchange.getMessage().getBody(String.class);
  }

  private String consumer(String options) {
    return endpoint(shop.orders, TraceConsumerInterceptor.class)
        + "&autoOffsetReset=earliest&maxPollRecords=25&pollTimeoutMs=100&fetchWaitMaxMs=50"
        + options;
  }

  private String producer(String topic) {
    return endpoint(topic, TraceProducerInterceptor.class) + "&lingerMs=0";
  }

  private String endpoint(String topic, Class<?> interceptor) {
    return "kafka:%s?brokers=%s&interceptorClasses=%s"
        .formatted(topic, shop.servers, interceptor.getName());
  }
}
