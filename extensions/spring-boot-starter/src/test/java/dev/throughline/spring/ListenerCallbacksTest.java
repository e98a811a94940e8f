package dev.throughline.spring;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.throughline.Trace;
import dev.throughline.brokers.AmqpBroker;
import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import dev.throughline.internal.foreign.Part;
import dev.throughline.spring.internal.beans.Beans;
import dev.throughline.spring.internal.foreign.MessagingNames;
import dev.throughline.spring.internal.foreign.StarterNames;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.amqp.rabbit.AsyncRabbitTemplate;
import org.springframework.amqp.rabbit.annotation.Queue;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.amqp.rabbit.connection.ConnectionFactory;
import org.springframework.amqp.rabbit.connection.CorrelationData;
import org.springframework.amqp.rabbit.core.RabbitTemplate;
import org.springframework.amqp.rabbit.listener.ListenerContainerIdleEvent;
import org.springframework.amqp.rabbit.listener.RabbitListenerEndpointRegistry;
import org.springframework.amqp.rabbit.listener.api.RabbitListenerErrorHandler;
import org.springframework.boot.SpringBootVersion;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.core.env.Environment;
import org.springframework.core.task.TaskExecutor;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.config.ConcurrentKafkaListenerContainerFactory;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.core.ProducerFactory;
import org.springframework.kafka.listener.DefaultErrorHandler;
import org.springframework.kafka.requestreply.ReplyingKafkaTemplate;
import org.springframework.messaging.handler.annotation.SendTo;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.util.backoff.FixedBackOff;

/** The code around listeners and templates does the same with and without us, but for the id. */
class ListenerCallbacksTest {
  private static final Map<String, CompletableFuture<String>> ANSWERS = new ConcurrentHashMap<>();

  private static CompletableFuture<String> answerTo(String question) {
    return ANSWERS.computeIfAbsent(question, key -> new CompletableFuture<>());
  }

  static class Service {
    private final Seen seen;
    private final Set<String> awaited = ConcurrentHashMap.newKeySet();

    Service(Seen seen) {
      this.seen = seen;
    }

    @Bean
    static ThreadPoolTaskExecutor pool() {
      ThreadPoolTaskExecutor pool = new ThreadPoolTaskExecutor();
      pool.setCorePoolSize(4);
      return pool;
    }

    @Bean(destroyMethod = "shutdownNow")
    static ExecutorService wrapped() {
      return Trace.wrap(Executors.newCachedThreadPool());
    }

    @Bean
    static DefaultErrorHandler errors(Seen seen) {
      return new DefaultErrorHandler((record, e) -> seen.at("failed"), new FixedBackOff(0, 0));
    }

    @Bean
    static RabbitListenerErrorHandler rabbitErrors(Seen seen) {
      // A lambda would name an exception whose package differs in Boot 3 and 4.
      return Beans.callback(
          RabbitListenerErrorHandler.class,
          (proxy, method, args) -> {
            seen.at("failed");
            return null;
          });
    }

    @Bean
    static ReplyingKafkaTemplate<String, String, String> kafkaTemplate(
        ProducerFactory<String, String> producers,
        ConcurrentKafkaListenerContainerFactory<String, String> containers,
        Environment environment) {
      String topic = environment.getRequiredProperty("name") + "-replies";
      var replies = containers.createContainer(topic);
      replies.getContainerProperties().setGroupId(topic);
      var template = new ReplyingKafkaTemplate<>(producers, replies);
      template.setDefaultReplyTimeout(Duration.ofSeconds(60));
      containers.setReplyTemplate(template);
      return template;
    }

    @Bean
    AsyncRabbitTemplate async(ConnectionFactory connections) {
      return new AsyncRabbitTemplate(new RabbitTemplate(connections));
    }

    @KafkaListener(
        id = "batch",
        groupId = "${name}-b",
        topics = "${name}-batch",
        batch = "true",
        autoStartup = "false")
    void batch(List<String> unused) {
      seen.at("batch");
    }

    @RabbitListener(
        id = "pool",
        executor = "pool",
        queuesToDeclare = @Queue("${name}-idle"),
        autoStartup = "false")
    @RabbitListener(
        id = "wrapped",
        executor = "adapted",
        queuesToDeclare = @Queue("${name}-idle"),
        autoStartup = "false")
    void idle(String unused) {}

    @Bean
    static TaskExecutor adapted(ExecutorService wrapped) {
      return wrapped::execute;
    }

    @EventListener
    void idles(ListenerContainerIdleEvent event) {
      if (awaited.remove(String.valueOf(event.getListenerId()))) {
        seen.at("idle");
      }
    }

    @KafkaListener(topics = "${name}", groupId = "${name}")
    @SendTo
    CompletableFuture<String> kafka(ConsumerRecord<String, String> question) {
      return answerTo(question.value());
    }

    @RabbitListener(
        queuesToDeclare = @Queue("${name}"),
        ackMode = "MANUAL",
        errorHandler = "rabbitErrors")
    CompletableFuture<String> rabbit(String question) {
      return answerTo(question);
    }
  }

  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  abstract static class Cases {
    private final boolean on;
    private App app;
    private String name;

    Cases(boolean on) {
      this.on = on;
    }

    @BeforeAll
    void start() {
      app =
          App.start(
              "none",
              List.of(Service.class),
              App.withBrokers(
                  "throughline.enabled=" + on,
                  "spring.kafka.listener.poll-timeout=100ms",
                  "spring.kafka.consumer.properties.metadata.max.age.ms=200",
                  "spring.rabbitmq.listener.simple.idle-event-interval=100ms",
                  "spring.rabbitmq.publisher-returns=true",
                  "spring.rabbitmq.publisher-confirm-type=correlated",
                  "spring.rabbitmq.template.reply-timeout=1ms"));
      name = app.property("name");
    }

    @AfterAll
    void stop() {
      app.close();
    }

    private String id(String id) {
      return on ? id : Seen.NONE;
    }

    @SuppressWarnings("unchecked")
    private ReplyingKafkaTemplate<String, String, String> kafka() {
      return (ReplyingKafkaTemplate<String, String, String>) app.bean(KafkaTemplate.class);
    }

    private CompletableFuture<String> asked(String question) {
      await().until(() -> answerTo(question).getNumberOfDependents() > 0);
      return ANSWERS.remove(question);
    }

    @Test
    void batchesLackTheIdOfWhoeverStartedTheirContainer() throws Exception {
      var container = app.bean(KafkaListenerEndpointRegistry.class).getListenerContainer("batch");
      container
          .getContainerProperties()
          .setListenerTaskExecutor(app.bean(ThreadPoolTaskExecutor.class));
      kafka().send(name + "-batch", "one").join();

      Trace.runWithId("operator", container::start);

      assertThat(app.seen().take(1)).containsExactly("batch=none");
      container.stop();
    }

    @ParameterizedTest
    @ValueSource(strings = {"pool", "wrapped"})
    void soDoAContainersEvents(String executor) throws Exception {
      SmartLifecycle container =
          (SmartLifecycle) // By reflection, since the return type has moved in Boot 4.
              RabbitListenerEndpointRegistry.class
                  .getMethod("getListenerContainer", String.class)
                  .invoke(app.bean(RabbitListenerEndpointRegistry.class), executor);
      app.bean(Service.class).awaited.add(executor);

      Trace.runWithId("operator", container::start);

      // Without the starter, the application's own Trace.wrap carries the id there.
      String id = !on && executor.equals("wrapped") ? "operator" : Seen.NONE;
      assertThat(app.seen().take(1)).containsExactly("idle=" + id);
      container.stop();
    }

    @ParameterizedTest
    @ValueSource(strings = {"kafka", "rabbit"})
    void anErrorHandlerHasTheIdOfTheMessageWhoseFutureFailed(String broker) throws Exception {
      assumeTrue(
          broker.equals("rabbit") || !SpringBootVersion.getVersion().startsWith("3."),
          "On Boot 3 a failed future does not reach this Kafka error handler, with or without us");
      IllegalStateException failure = new IllegalStateException("the same for both");
      for (String id : List.of("A", "B")) {
        try (var scope = Trace.open(id)) {
          if (broker.equals("kafka")) {
            kafka().send(name, broker + id).join();
          } else {
            app.bean(RabbitTemplate.class).convertAndSend(name, broker + id);
          }
        }
        asked(broker + id).completeExceptionally(failure);

        assertThat(app.seen().take(1)).containsExactly("failed=" + id(id));
      }
    }

    @Test
    void returnsAndConfirmsHaveTheirSendersId() throws Exception {
      RabbitTemplate template = new RabbitTemplate(app.bean(ConnectionFactory.class));
      template.setMandatory(true);
      template.setReturnsCallback(back -> app.seen().at("returned " + back.getRoutingKey()));
      template.setConfirmCallback((data, ack, cause) -> app.seen().at(data.getId() + " " + ack));

      for (String id : List.of("A", "B")) {
        Trace.runWithId(
            id, () -> template.convertAndSend("amq.direct", id, "lost", new CorrelationData(id)));
      }

      assertThat(app.seen().take(4))
          .containsExactlyInAnyOrder(
              "returned A=" + id("A"),
              "A true=" + id("A"),
              "returned B=" + id("B"),
              "B true=" + id("B"));
      assertThat(template.getUnconfirmedCount()).isZero();
    }

    @Test
    void aKafkaReplyIsHandledWithItsQuestionsId() throws Exception {
      try (var scope = Trace.open("A")) {
        var unused =
            kafka()
                .sendAndReceive(new ProducerRecord<>(name, "price"))
                .thenAccept(reply -> app.seen().at(reply.value()));
      }
      asked("price").complete("7");

      assertThat(app.seen().take(1)).containsExactly("7=" + id("A"));
    }

    @Test
    void soIsARabbitReplyWhetherAsynchronousOrLate() throws Exception {
      assumeTrue(AmqpBroker.shared().isRabbitMq(), "Only RabbitMQ has direct replies");
      try (var scope = Trace.open("A")) {
        var unused =
            app.bean(AsyncRabbitTemplate.class)
                .<String>convertSendAndReceive(name, "price")
                .thenAccept(app.seen()::at);
      }
      asked("price").complete("7");
      assertThat(app.seen().take(1)).containsExactly("7=" + id("A"));

      try (LogLines log = new LogLines()) {
        Trace.runWithId(
            "B", () -> app.bean(RabbitTemplate.class).convertSendAndReceive(name, "slow"));
        asked("slow").complete("8");
        await().until(() -> !log.containing("after timeout for").isEmpty());
        assertThat(log.containing("after timeout for"))
            .extracting(line -> "B".equals(line.id()))
            .containsOnly(on);
      }
    }
  }

  @Nested
  class With extends Cases {
    With() {
      super(true);
    }
  }

  @Nested
  class Without extends Cases {
    Without() {
      super(false);
    }
  }

  @Test
  void thisSpringHasEveryNameThatMessagingNeeds() {
    Part advice = MessagingNames.RABBIT_ADVICE.part();

    assertThat(StarterNames.REGISTER.parts()).contains(advice).allMatch(Part::works);
  }
}
