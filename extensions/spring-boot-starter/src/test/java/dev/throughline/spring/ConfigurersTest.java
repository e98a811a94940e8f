package dev.throughline.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Trace;
import dev.throughline.fixtures.Seen;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.core.task.AsyncTaskExecutor;
import org.springframework.scheduling.annotation.AsyncConfigurer;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.SchedulingConfigurer;
import org.springframework.scheduling.concurrent.ConcurrentTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.scheduling.config.ScheduledTaskRegistrar;
import org.springframework.web.servlet.config.annotation.AsyncSupportConfigurer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Executors that are no beans, because a configurer hands them to Spring. */
class ConfigurersTest {
  @EnableScheduling
  static final class Own implements SchedulingConfigurer, WebMvcConfigurer, AutoCloseable {
    private final ScheduledExecutorService plain = Executors.newScheduledThreadPool(1);
    private final ThreadPoolTaskExecutor pool = new ThreadPoolTaskExecutor();
    private final ThreadPoolTaskScheduler scheduler = new ThreadPoolTaskScheduler();
    private final Seen runs = new Seen();
    private final String kind;

    Own(Environment environment) {
      kind = environment.getRequiredProperty("kind");
      pool.initialize();
      scheduler.initialize();
    }

    private AsyncTaskExecutor springs() {
      return switch (kind) {
        case "spring" -> pool;
        case "jdk" -> new ConcurrentTaskExecutor(plain);
        default -> plain::execute;
      };
    }

    @Bean
    AsyncConfigurer async() {
      return new AsyncConfigurer() {
        @Override
        public Executor getAsyncExecutor() {
          return kind.equals("jdk") ? plain : springs();
        }
      };
    }

    @Override
    public void configureAsyncSupport(AsyncSupportConfigurer async) {
      async.setTaskExecutor(springs());
    }

    @Override
    public void configureTasks(ScheduledTaskRegistrar tasks) {
      tasks.setScheduler(kind.equals("spring") ? scheduler : plain);
      tasks.addTriggerTask(
          () -> runs.note(Seen.id()), now -> now.getClock().instant().plusMillis(20));
    }

    @Override
    public void close() {
      plain.shutdownNow();
      pool.shutdown();
      scheduler.shutdown();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"spring", "jdk", "own"})
  void aConfigurersExecutorHasTheId(String kind) throws Exception {
    try (App app = App.start("servlet", List.of(MvcApp.class, Own.class), "kind=" + kind)) {
      MvcApp.Worker worker = app.bean(MvcApp.Worker.class);
      assertThat(Trace.callWithId("A", () -> worker.run(Seen::id).get())).isEqualTo("A");
      assertThat(worker.run(Seen::id).get()).isEqualTo(Seen.NONE);
      assertThat(app.get("/callable", "B").body()).isEqualTo("B");
      assertThat(app.bean(Own.class).runs.take(3))
          .doesNotHaveDuplicates()
          .allMatch(id -> id.length() == 36);
    }
  }
}
