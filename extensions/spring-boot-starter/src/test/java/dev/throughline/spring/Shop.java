package dev.throughline.spring;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.throughline.fixtures.Seen;
import java.time.Instant;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.springframework.amqp.core.Queue;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.amqp.rabbit.core.RabbitTemplate;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;
import org.springframework.core.task.TaskDecorator;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.security.concurrent.DelegatingSecurityContextRunnable;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.core.userdetails.UsernameNotFoundException;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** An ordinary application. Each page says which user its work saw, and on what thread. */
@Configuration(proxyBeanMethods = false)
@EnableAsync
@EnableScheduling
@Import({Shop.Pages.class, Shop.Background.class, MvcApp.Worker.class})
class Shop {
  private static String whoAndWhere() {
    Authentication user = SecurityContextHolder.getContext().getAuthentication();
    String thread = Thread.currentThread().getName().replaceAll("\\d+", "");
    return (user == null ? "nobody" : user.getName()) + " on " + thread;
  }

  @Bean
  SecurityFilterChain security(HttpSecurity http) throws Exception {
    return http.authorizeHttpRequests(
            paths -> paths.requestMatchers("/admin").denyAll().anyRequest().permitAll())
        .sessionManagement(
            sessions -> sessions.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
        .httpBasic(Customizer.withDefaults())
        .build();
  }

  @Bean
  UserDetailsService users() {
    return name -> {
      if (name.equals("stranger")) {
        throw new UsernameNotFoundException(name);
      }
      return User.withUsername(name).password("{noop}secret").build();
    };
  }

  @Bean
  TaskDecorator handsTheUserOver() {
    return DelegatingSecurityContextRunnable::new;
  }

  @Bean
  Queue orders(Environment environment) {
    return new Queue(environment.getRequiredProperty("name"));
  }

  static class Background {
    final CompletableFuture<String> job = new CompletableFuture<>();
    @Autowired Seen seen;

    @Scheduled(fixedRate = 60_000)
    void job() {
      job.complete(whoAndWhere());
    }

    @KafkaListener(topics = "${name}", groupId = "${name}")
    void record(String value) {
      seen.note(value + " " + whoAndWhere());
    }

    @RabbitListener(queues = "${name}")
    void message(String body) {
      seen.note(body + " " + whoAndWhere());
    }
  }

  @RestController
  static class Pages {
    @Autowired Environment environment;
    @Autowired MvcApp.Worker worker;
    @Autowired Background background;
    @Autowired TaskScheduler scheduler;
    @Autowired RestClient.Builder rest;
    @Autowired WebClient.Builder web;
    @Autowired KafkaTemplate<String, String> kafka;
    @Autowired RabbitTemplate rabbit;
    @Autowired Seen seen;

    private String self() {
      return "http://127.0.0.1:" + environment.getProperty("local.server.port") + "/here";
    }

    @GetMapping("/here")
    String here() {
      return whoAndWhere();
    }

    @GetMapping("/callable")
    Callable<String> callable() {
      return Shop::whoAndWhere;
    }

    @GetMapping("/async")
    CompletableFuture<String> async() {
      return worker.run(Shop::whoAndWhere);
    }

    @GetMapping("/reactor")
    String reactor() {
      return Mono.fromSupplier(Shop::whoAndWhere).subscribeOn(Schedulers.boundedElastic()).block()
          + ", then "
          + whoAndWhere();
    }

    @GetMapping("/later")
    String later() throws Exception {
      CompletableFuture<String> saw = new CompletableFuture<>();
      Future<?> task = scheduler.schedule(() -> saw.complete(whoAndWhere()), Instant.now());
      task.get(60, SECONDS);
      return saw.get(60, SECONDS);
    }

    @GetMapping("/job")
    String job() throws Exception {
      return background.job.get(60, SECONDS);
    }

    @GetMapping("/rest-client")
    String restClient(@RequestHeader("authorization") String login) {
      return rest.build()
          .get()
          .uri(self())
          .header("authorization", login)
          .retrieve()
          .body(String.class);
    }

    @GetMapping("/web-client")
    Mono<String> webClient(@RequestHeader("authorization") String login) {
      return web.build()
          .get()
          .uri(self())
          .header("authorization", login)
          .retrieve()
          .bodyToMono(String.class);
    }

    @GetMapping("/kafka")
    String kafka() throws Exception {
      kafka.send(environment.getRequiredProperty("name"), "record").get(60, SECONDS);
      return seen.take(1).get(0);
    }

    @GetMapping("/rabbit")
    String rabbit() throws Exception {
      rabbit.convertAndSend(environment.getRequiredProperty("name"), "message");
      return seen.take(1).get(0);
    }

    @GetMapping("/number")
    int number(@RequestParam("n") int n) {
      return n;
    }

    @GetMapping("/taken")
    String taken() {
      throw new ResponseStatusException(HttpStatus.CONFLICT);
    }

    @GetMapping("/fails")
    String fails() {
      throw new IllegalStateException();
    }

    @GetMapping("/handled")
    String handled() {
      throw new UnsupportedOperationException();
    }

    @ExceptionHandler(UnsupportedOperationException.class)
    ResponseEntity<String> ownHandler() {
      return ResponseEntity.status(418).header("set-cookie", "basket=kept").body(whoAndWhere());
    }
  }
}
