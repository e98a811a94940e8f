package dev.throughline.spring.internal.foreign;

import dev.throughline.internal.foreign.Name;
import dev.throughline.internal.foreign.Part;
import dev.throughline.internal.foreign.Register;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ScheduledFuture;
import org.springframework.boot.SpringBootVersion;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.scheduling.annotation.AbstractAsyncConfiguration;
import org.springframework.scheduling.concurrent.ConcurrentTaskExecutor;
import org.springframework.scheduling.concurrent.ConcurrentTaskScheduler;
import org.springframework.scheduling.concurrent.SimpleAsyncTaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/**
 * The starter's foreign names, each below the part that needs it. Reactor's are in {@link
 * ReactorNames}.
 */
public final class StarterNames {
  public static final Register REGISTER = new Register(StarterNames.class);

  private static final String SPRING = "Spring Framework";
  private static final String BOOT = "Spring Boot";
  private static final String ANY_SPRING = ThreadPoolTaskExecutor.class.getName();
  private static final String SPRING_6_2 =
      "org.springframework.scheduling.config.TaskExecutionOutcome";

  public static final Part EXECUTORS =
      REGISTER.part(SPRING, ANY_SPRING, "tasks on executor beans have no id unless you wrap them");
  public static final Name POOLED_DECORATOR =
      field(EXECUTORS, ThreadPoolTaskExecutor.class, "taskDecorator");
  public static final Name SIMPLE_DECORATOR =
      field(EXECUTORS, SimpleAsyncTaskExecutor.class, "taskDecorator");
  public static final Name ADAPTER_DECORATOR =
      field(EXECUTORS, ConcurrentTaskExecutor.class, "taskDecorator");

  public static final Part ASYNC =
      REGISTER.part(
          SPRING,
          ANY_SPRING,
          "tasks on an AsyncConfigurer's executor have no id unless it is a bean");
  public static final Name ASYNC_EXECUTOR =
      field(ASYNC, AbstractAsyncConfiguration.class, "executor");

  private static final String MVC_ADAPTER =
      "org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter";
  public static final Part MVC =
      REGISTER.part(
          SPRING,
          MVC_ADAPTER,
          "a Callable that a controller returns has no id unless its executor is a bean");
  public static final Name MVC_EXECUTOR = MVC.type(MVC_ADAPTER).field("taskExecutor");

  public static final Part SCHEDULERS =
      REGISTER.part(
          SPRING,
          ANY_SPRING,
          "tasks on a ThreadPoolTaskScheduler or ConcurrentTaskScheduler have no id");
  public static final Name POOLED_POOL =
      field(SCHEDULERS, ThreadPoolTaskScheduler.class, "scheduledExecutor");
  private static final Name ADAPTER = linked(SCHEDULERS, ConcurrentTaskScheduler.class);
  public static final Name ADAPTER_POOL = ADAPTER.field("scheduledExecutor");
  public static final Name ADAPTER_IS_MANAGED = ADAPTER.field("enterpriseConcurrentScheduler");

  public static final Part DECORATED_SCHEDULERS =
      REGISTER.part(
          SPRING,
          SPRING_6_2,
          "a ThreadPoolTaskScheduler's task decorator has no id, nor have the tasks of one that makes its own pool");
  public static final Name SCHEDULER_DECORATOR =
      field(DECORATED_SCHEDULERS, ThreadPoolTaskScheduler.class, "taskDecorator");

  public static final Part SIMPLE_SCHEDULERS =
      REGISTER.part(
          SPRING,
          ANY_SPRING,
          "tasks on a SimpleAsyncTaskScheduler lack the id of whoever scheduled them");
  public static final Name TRIGGER_POOL =
      field(SIMPLE_SCHEDULERS, SimpleAsyncTaskScheduler.class, "triggerExecutor");

  public static final Part FIXED_DELAYS =
      REGISTER.part(
          SPRING,
          SPRING_6_2,
          "jobs with a fixed delay on a SimpleAsyncTaskScheduler may have no id");
  public static final Name FIXED_DELAY_POOL =
      field(FIXED_DELAYS, SimpleAsyncTaskScheduler.class, "fixedDelayExecutor");

  /** What tells a job that repeats from a task that runs once. */
  public static final Part JOBS =
      REGISTER.part(
          SPRING,
          ANY_SPRING,
          "scheduled tasks lack the id of whoever scheduled them, and the ids of cron jobs on a pool"
              + " from Trace.wrap can be wrong");

  private static final String TRIGGERED =
      "org.springframework.scheduling.concurrent.ReschedulingRunnable";
  public static final List<Name> JOB_FRAMES =
      List.of(
          JOBS.name(TRIGGERED, () -> Class.forName(TRIGGERED).asSubclass(ScheduledFuture.class))
              .frame("schedule"),
          linked(JOBS, SimpleAsyncTaskScheduler.class).frame("scheduleWithFixedDelay"));

  private static final String ERROR_HANDLER_CLASS =
      inBoot("autoconfigure.web.reactive.error", "webflux.autoconfigure.error")
          + ".AbstractErrorWebExceptionHandler";
  public static final Part ERROR_BODIES =
      REGISTER.part(
          BOOT,
          ERROR_HANDLER_CLASS,
          "WebFlux's error bodies have no id unless an ErrorAttributes bean of yours adds it");
  public static final Name ERROR_HANDLER = ERROR_BODIES.type(ERROR_HANDLER_CLASS);
  public static final Name ERROR_ATTRIBUTES = ERROR_HANDLER.field("errorAttributes");

  private static final String ERRORS_LOSS = "only an exception with a code gets a problem reply";
  public static final Part ERROR_CONTROLLERS =
      REGISTER.part(
          BOOT,
          inBoot("autoconfigure.web.servlet", "webmvc.autoconfigure") + ".WebMvcProperties",
          ERRORS_LOSS);
  public static final Name ERROR_CONTROLLER =
      ERROR_CONTROLLERS.type(inBoot("web.servlet.error", "webmvc.error") + ".ErrorController");

  public static final Part ERROR_PAGES =
      REGISTER.part(BOOT, "org.springframework.boot.web.server.WebServerFactory", ERRORS_LOSS);
  private static final Name PAGE =
      ERROR_PAGES.type(inBoot("web.server", "web.error") + ".ErrorPage");
  public static final Name PAGE_EXCEPTION = PAGE.method("getException");
  public static final Name PAGE_STATUS = PAGE.method("getStatusCode");

  private static final String CLIENTS = inBoot("web.client", "restclient");
  public static final Part TEMPLATES =
      REGISTER.part(
          BOOT, CLIENTS + ".RestTemplateBuilder", "a RestTemplate from the builder sends no id");
  public static final Name ADD_CUSTOMIZERS =
      TEMPLATES
          .type(CLIENTS + ".RestTemplateBuilder")
          .method("additionalCustomizers", Collection.class);
  public static final Name CUSTOMIZER = TEMPLATES.type(CLIENTS + ".RestTemplateCustomizer");

  public static final Part MOCKITO =
      REGISTER.part("Mockito", "org.mockito.Mockito", "mock beans are set up like real ones");
  public static final Name MOCKING_DETAILS =
      MOCKITO.type("org.mockito.Mockito").method("mockingDetails", Object.class);
  private static final Name DETAILS = MOCKITO.type("org.mockito.MockingDetails");
  public static final Name IS_MOCK = DETAILS.method("isMock");
  public static final Name IS_SPY = DETAILS.method("isSpy");

  /** In the names of the classes that other makers of mocks generate. Nothing can look these up. */
  public static final List<String> MOCK_CLASSES = List.of("$SpockMock", "$EasyMock");

  private StarterNames() {}

  /** A package that moved between Boot 3 and Boot 4. */
  private static String inBoot(String three, String later) {
    return "org.springframework.boot."
        + (SpringBootVersion.getVersion().startsWith("3.") ? three : later);
  }

  private static Name linked(Part part, Class<?> type) {
    return part.name(type.getName(), () -> type);
  }

  private static Name field(Part part, Class<?> type, String name) {
    return linked(part, type).field(name);
  }
}
