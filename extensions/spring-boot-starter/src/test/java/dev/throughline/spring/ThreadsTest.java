package dev.throughline.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.fixtures.Seen;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;

class ThreadsTest {
  @EnableScheduling
  static class Jobs {
    final Map<String, Seen> runs =
        Map.of("rate", new Seen(), "delay", new Seen(), "cron", new Seen());

    @Scheduled(fixedRate = 20)
    void rate() {
      runs.get("rate").note(Seen.id());
    }

    @Scheduled(fixedDelay = 20)
    void delay() {
      runs.get("delay").note(Seen.id());
    }

    @Scheduled(cron = "* * * * * *")
    void cron() {
      runs.get("cron").note(Seen.id());
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void asyncWorkKeepsTheIdAndEachScheduledRunGetsANewOne(boolean virtual) throws Exception {
    assumeTrue(
        !virtual || Runtime.version().feature() >= 21,
        "Install JDK 21 or later, and set JAVA_HOME");
    try (App app =
        App.start(
            "servlet",
            List.of(MvcApp.class, Jobs.class),
            "spring.threads.virtual.enabled=" + virtual)) {
      MvcApp.Worker worker = app.bean(MvcApp.Worker.class);
      Supplier<String> work =
          () ->
              Seen.id()
                  + " "
                  + MDC.get("decorated")
                  + " "
                  + Thread.currentThread().toString().startsWith("Virtual");
      assertThat(Trace.callWithId("A", () -> worker.run(work).get())).isEqualTo("A yes " + virtual);
      assertThat(worker.run(work).get()).isEqualTo("none yes " + virtual);
      for (Seen runs : app.bean(Jobs.class).runs.values()) {
        assertThat(runs.take(2))
            .doesNotHaveDuplicates()
            .allMatch(id -> id.matches("[-0-9a-f]{36}"));
      }

      TaskScheduler scheduler = app.bean(TaskScheduler.class);
      try (Scope a = Trace.open("A")) {
        scheduler.schedule(() -> app.seen().note(Seen.id()), Instant.now()).get();
        assertThat(app.seen().take(1).get(0)).isEqualTo("A");
        Future<?> repeating =
            scheduler.scheduleAtFixedRate(() -> app.seen().note(Seen.id()), Duration.ofMillis(5));
        assertThat(app.seen().take(3)).doesNotHaveDuplicates().doesNotContain("A", Seen.NONE);
        repeating.cancel(false);
      }
    }
  }
}
