package dev.throughline.spring;

import static dev.throughline.fixtures.MissingNames.withoutEach;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;

import dev.throughline.Trace;
import dev.throughline.fixtures.MissingNames;
import dev.throughline.fixtures.Seen;
import dev.throughline.internal.foreign.Part;
import dev.throughline.spring.internal.beans.Beans;
import dev.throughline.spring.internal.errorbody.WebFluxErrorBody;
import dev.throughline.spring.internal.foreign.MessagingNames;
import dev.throughline.spring.internal.foreign.ReactorNames;
import dev.throughline.spring.internal.foreign.StarterNames;
import dev.throughline.spring.internal.http.RestTemplateBuilders;
import dev.throughline.spring.internal.messaging.KafkaHooks;
import dev.throughline.spring.internal.messaging.RabbitHooks;
import dev.throughline.spring.internal.reactor.ReactorHooks;
import dev.throughline.spring.internal.threads.ExecutorBeans;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.amqp.rabbit.config.SimpleRabbitListenerContainerFactory;
import org.springframework.amqp.rabbit.connection.CachingConnectionFactory;
import org.springframework.amqp.rabbit.listener.SimpleMessageListenerContainer;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.TypeHint;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.kafka.config.ConcurrentKafkaListenerContainerFactory;
import org.springframework.kafka.core.DefaultKafkaConsumerFactory;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.annotation.ProxyAsyncConfiguration;
import org.springframework.scheduling.concurrent.ConcurrentTaskExecutor;
import org.springframework.scheduling.concurrent.ConcurrentTaskScheduler;
import org.springframework.scheduling.concurrent.SimpleAsyncTaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.scheduling.support.PeriodicTrigger;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import reactor.core.publisher.Sinks;

/** What happens when Spring, Reactor or Mockito renames something. */
class RegisterTest {
  private static final Executor NEW_THREAD = task -> new Thread(task).start();

  @Test
  void everyNameResolvesOnThisBoot() {
    assertThat(MissingNames.resolve(ReactorNames.REGISTER)).contains(ReactorNames.REACTOR);
    assertThat(MessagingNames.KAFKA_CUSTOMIZER).as("declared, once it is used").isNotNull();
    assertThat(MissingNames.resolve(StarterNames.REGISTER))
        .contains(
            StarterNames.DECORATED_SCHEDULERS,
            StarterNames.FIXED_DELAYS,
            StarterNames.MVC,
            StarterNames.ERROR_BODIES,
            StarterNames.ERROR_CONTROLLERS,
            StarterNames.ERROR_PAGES,
            StarterNames.TEMPLATES,
            StarterNames.MOCKITO,
            MessagingNames.KAFKA_CUSTOMIZER.part());
  }

  @Test
  void withoutAnyOneOfTheMessagingNamesItsPartWarnsOnceAndTheBeansAreStillMade() {
    Part first = MessagingNames.KAFKA_CUSTOMIZER.part();
    List<Part> parts = MissingNames.resolve(StarterNames.REGISTER);
    for (Part part : parts.subList(parts.indexOf(first), parts.size())) {
      MissingNames.withoutEach(
          part,
          () -> {
            assertThat(part.works()).isFalse();
            var kafka = new ConcurrentKafkaListenerContainerFactory<String, String>();
            kafka.setConsumerFactory(
                new DefaultKafkaConsumerFactory<>(Map.of("bootstrap.servers", "127.0.0.1:1")));
            var rabbit = new SimpleRabbitListenerContainerFactory();
            var queue =
                new SimpleMessageListenerContainer(new CachingConnectionFactory("127.0.0.1", 1));
            KafkaHooks.add(kafka);
            RabbitHooks.add(rabbit);
            assertThat(List.<Object>of(kafka.createContainer("orders"), queue))
                .allMatch(container -> KafkaHooks.add(container) || RabbitHooks.add(container));
          });
    }
  }

  @Test
  void aNativeImageIsToldOfTheNames() {
    RuntimeHints hints = new RuntimeHints();
    new ExecutorBeans().registerHints(hints, null);
    new WebFluxErrorBody().registerHints(hints, null);
    new RestTemplateBuilders().registerHints(hints, null);

    assertThat(hints.reflection().typeHints().flatMap(TypeHint::fields).map(f -> f.getName()))
        .contains("taskDecorator", "triggerExecutor", "errorAttributes");
    assertThat(hints.reflection().typeHints().flatMap(TypeHint::methods).map(m -> m.getName()))
        .contains("schedule", "additionalCustomizers");
    assertThat(hints.proxies().jdkProxyHints()).hasSize(2);
  }

  @Test
  void executorsRunTheirTasksWithNoId() throws Exception {
    compare(
        StarterNames.EXECUTORS,
        () -> {
          var pool = new ThreadPoolTaskExecutor();
          try (var context =
              start(pool, new SimpleAsyncTaskExecutor(), new ConcurrentTaskExecutor(NEW_THREAD))) {
            Seen seen = new Seen();
            context
                .getBeansOfType(Executor.class)
                .values()
                .forEach(executor -> submit(executor, seen));
            return seen.take(3);
          }
        },
        List.of("A", "A", "A"),
        List.of("none", "none", "none"));
  }

  @Test
  void anAsyncConfigurersExecutorHasNoId() throws Exception {
    compare(
        StarterNames.ASYNC,
        () -> {
          var configuration = new ProxyAsyncConfiguration();
          var fields = new DirectFieldAccessor(configuration);
          fields.setPropertyValue("executor", (Supplier<Executor>) () -> NEW_THREAD);
          new ExecutorBeans().postProcessAfterInitialization(configuration, "async");
          return idOn(((Supplier<?>) fields.getPropertyValue("executor")).get());
        },
        "A",
        "none");
  }

  @Test
  void mvcsExecutorHasNoId() throws Exception {
    compare(
        StarterNames.MVC,
        () -> {
          var adapter = new RequestMappingHandlerAdapter();
          adapter.setTaskExecutor(new SimpleAsyncTaskExecutor());
          ThreadsPart.Mvc.throughlineMvcExecutor().postProcessBeforeInitialization(adapter, "mvc");
          return idOn(new DirectFieldAccessor(adapter).getPropertyValue("taskExecutor"));
        },
        "A",
        "none");
  }

  @Test
  void schedulersHaveNoIdAndStillDropCancelledTasks() throws Exception {
    var pool = new ScheduledThreadPoolExecutor(1);
    try {
      compare(
          StarterNames.SCHEDULERS,
          () -> {
            var pooled = new ThreadPoolTaskScheduler();
            pooled.setRemoveOnCancelPolicy(true);
            var adapter = new ConcurrentTaskScheduler(pool);
            try (var context = start(pooled, adapter)) {
              pooled.schedule(() -> {}, Instant.now().plusSeconds(3600)).cancel(false);
              assertThat(pooled.getScheduledThreadPoolExecutor().getQueue()).isEmpty();
              return List.of(onceAndRepeated(pooled), onceAndRepeated(adapter));
            }
          },
          List.of("A new", "A new"),
          List.of("none none", "none none"));
    } finally {
      pool.shutdownNow();
    }
  }

  @Test
  void aSchedulersOwnDecoratorStillRunsButHasNoId() throws Exception {
    compare(
        StarterNames.DECORATED_SCHEDULERS,
        () -> {
          Seen decorator = new Seen();
          var scheduler = new ThreadPoolTaskScheduler();
          scheduler.setTaskDecorator(
              task ->
                  () -> {
                    decorator.note(Seen.id());
                    task.run();
                  });
          try (var context = start(scheduler)) {
            return onceAndRepeated(scheduler) + ", " + decorator.take(1);
          }
        },
        "A new, [A]",
        "A new, [none]");
  }

  @Test
  void aThreadPerTaskSchedulerLendsNoId() throws Exception {
    Callable<String> scenario = () -> scheduled(new SimpleAsyncTaskScheduler());
    compare(StarterNames.SIMPLE_SCHEDULERS, scenario, "A new", "new new");
  }

  @Test
  void aJobWithAFixedDelayNeverKeepsTheRequestsId() {
    withoutEach(
        StarterNames.FIXED_DELAYS,
        () -> {
          var scheduler = new SimpleAsyncTaskScheduler();
          Seen runs = new Seen();
          try (var context = start(scheduler)) {
            Future<?> job =
                Trace.callWithId(
                    "A",
                    () ->
                        scheduler.scheduleWithFixedDelay(
                            () -> runs.note(Seen.id()), Duration.ofMillis(5)));
            assertThat(runs.take(2)).doesNotContain("A");
            job.cancel(false);
          }
        });
  }

  @Test
  void whenJobsCannotBeToldFromTasksNeitherKeepsTheRequestsId() throws Exception {
    compare(StarterNames.JOBS, () -> scheduled(new ThreadPoolTaskScheduler()), "A new", "new new");
  }

  @Test
  void reactorStillDeliversAndHideStillKeepsTheSubscribersId() {
    withoutEach(
        ReactorNames.REACTOR,
        () -> {
          var hooks = new ReactorHooks(true);
          hooks.postProcessBeanFactory(new DefaultListableBeanFactory());
          try {
            Seen seen = new Seen();
            Sinks.One<String> sink = Sinks.one();
            Trace.runWithId(
                "A",
                () -> sink.asMono().hide().map(value -> value + Seen.id()).subscribe(seen::note));
            Trace.runWithId("B", () -> sink.tryEmitValue("for ").orThrow());
            assertThat(seen.all()).containsExactly("for A");
          } finally {
            hooks.destroy();
          }
        });
  }

  @Test
  void webFluxsErrorHandlerKeepsItsAttributes() throws Exception {
    Class<?> type = StarterNames.ERROR_HANDLER.type();
    Field field = (Field) StarterNames.ERROR_ATTRIBUTES.require();
    Object own = mock(field.getType());
    compare(
        StarterNames.ERROR_BODIES,
        () -> {
          Object handler = mock(type);
          field.set(handler, own);
          new WebFluxErrorBody().postProcessBeforeInitialization(handler, "errors");
          return field.get(handler) == own;
        },
        false,
        true);
  }

  @Test
  void aRestTemplateBuilderStaysAsItIs() throws Exception {
    Class<?> customizer = StarterNames.CUSTOMIZER.type();
    Object none = Array.newInstance(customizer, 0);
    Object builder =
        Class.forName(StarterNames.TEMPLATES.marker())
            .getConstructor(none.getClass())
            .newInstance(none);
    compare(
        StarterNames.TEMPLATES,
        () -> new RestTemplateBuilders().postProcessAfterInitialization(builder, "b") == builder,
        false,
        true);
  }

  @Test
  void aMockIsTakenForARealBean() throws Exception {
    Object bean = mock(Executor.class);
    compare(StarterNames.MOCKITO, () -> Beans.isMock(bean), true, false);
  }

  private static <T> void compare(Part part, Callable<T> scenario, T with, T without)
      throws Exception {
    assertThat(scenario.call()).isEqualTo(with);
    withoutEach(part, () -> assertThat(scenario.call()).isEqualTo(without));
  }

  private static AnnotationConfigApplicationContext start(Object... beans) {
    var context = new AnnotationConfigApplicationContext();
    for (Object bean : beans) {
      context.registerBean(bean.getClass().getName(), Object.class, () -> bean);
    }
    context.register(ThreadsPart.class);
    context.refresh();
    return context;
  }

  private static void submit(Executor executor, Seen seen) {
    Trace.runWithId("A", () -> executor.execute(() -> seen.note(Seen.id())));
  }

  private static String idOn(Object executor) throws InterruptedException {
    Seen seen = new Seen();
    submit((Executor) executor, seen);
    return seen.take(1).get(0);
  }

  private static String scheduled(TaskScheduler scheduler) throws Exception {
    try (var context = start(scheduler)) {
      return onceAndRepeated(scheduler);
    }
  }

  /** The ids of a one-off task and of a triggered job, both scheduled by request A. */
  private static String onceAndRepeated(TaskScheduler scheduler) throws Exception {
    Seen once = new Seen();
    Seen runs = new Seen();
    Trace.callWithId("A", () -> scheduler.schedule(() -> once.note(Seen.id()), Instant.now()))
        .get();
    Future<?> job =
        Trace.callWithId(
            "A",
            () ->
                scheduler.schedule(
                    () -> runs.note(Seen.id()), new PeriodicTrigger(Duration.ofHours(1))));
    String ids = once.take(1).get(0) + " " + runs.take(1).get(0);
    job.cancel(false);
    return ids.replaceAll("[-0-9a-f]{36}", "new");
  }
}
