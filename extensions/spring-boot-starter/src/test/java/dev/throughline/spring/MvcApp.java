package dev.throughline.spring;

import dev.throughline.fixtures.Seen;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.slf4j.MDC;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;

/** An MVC application that knows nothing of us. */
@Configuration(proxyBeanMethods = false)
@EnableAsync
@Import({MvcApp.Pages.class, MvcApp.Worker.class})
class MvcApp {
  @Bean
  SecurityFilterChain security(HttpSecurity http) throws Exception {
    return http.authorizeHttpRequests(
            paths -> paths.requestMatchers("/secret").authenticated().anyRequest().permitAll())
        .httpBasic(Customizer.withDefaults())
        .build();
  }

  @Bean
  TaskDecorator ownDecorator() {
    return task ->
        () -> {
          try (var mark = MDC.putCloseable("decorated", "yes")) {
            task.run();
          }
        };
  }

  static class Worker {
    @Async
    public CompletableFuture<String> run(Supplier<String> work) {
      return CompletableFuture.completedFuture(work.get());
    }
  }

  @RestController
  static class Pages {
    @GetMapping("/id")
    String id() {
      return Seen.id();
    }

    @GetMapping("/headers")
    String headers(
        @RequestHeader(name = "x-request-id", required = false) String id,
        @RequestHeader(name = "traceparent", required = false) String traceparent) {
      return id + " " + (traceparent != null);
    }

    @GetMapping("/callable")
    Callable<String> callable() {
      return Seen::id;
    }

    @GetMapping("/fails")
    String fails() {
      throw new IllegalStateException();
    }
  }
}
