package dev.throughline.spring;

import java.security.Principal;
import java.time.Duration;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.userdetails.ReactiveUserDetailsService;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** An ordinary WebFlux application. Its pages say which user their work saw. */
@Configuration(proxyBeanMethods = false)
@Import(ReactiveShop.Pages.class)
class ReactiveShop {
  @Bean
  SecurityWebFilterChain security(ServerHttpSecurity http) {
    return http.authorizeExchange(
            paths -> paths.pathMatchers("/admin").denyAll().anyExchange().authenticated())
        .httpBasic(Customizer.withDefaults())
        .build();
  }

  @Bean
  ReactiveUserDetailsService users() {
    return name ->
        name.equals("stranger")
            ? Mono.empty()
            : Mono.just(User.withUsername(name).password("{noop}secret").build());
  }

  @RestController
  static class Pages {
    @Autowired Environment environment;
    @Autowired WebClient.Builder web;

    @GetMapping("/here")
    Mono<String> here() {
      return ReactiveSecurityContextHolder.getContext()
          .map(SecurityContext::getAuthentication)
          .map(Principal::getName);
    }

    @GetMapping("/later")
    Mono<String> later() {
      return Mono.delay(Duration.ofMillis(1))
          .map(tick -> Thread.currentThread().getName().replaceAll("\\d+", ""))
          .zipWith(here(), (thread, user) -> user + " on " + thread);
    }

    @GetMapping("/stream")
    Flux<String> stream() {
      return Flux.range(1, 3).concatMap(n -> here().map(user -> user + n));
    }

    @GetMapping("/empty")
    Mono<String> empty() {
      return Mono.empty();
    }

    @GetMapping("/web-client")
    Mono<String> webClient(@RequestHeader("authorization") String login) {
      return web.build()
          .get()
          .uri("http://127.0.0.1:" + environment.getProperty("local.server.port") + "/here")
          .header("authorization", login)
          .retrieve()
          .bodyToMono(String.class);
    }

    @GetMapping("/number")
    int number(@RequestParam("n") int n) {
      return n;
    }

    @GetMapping("/taken")
    Mono<String> taken() {
      return Mono.error(new ResponseStatusException(HttpStatus.CONFLICT));
    }

    @GetMapping("/fails")
    Mono<String> fails() {
      return Mono.error(new IllegalStateException());
    }

    @GetMapping("/handled")
    Mono<String> handled() {
      return Mono.error(new UnsupportedOperationException());
    }

    @ExceptionHandler(UnsupportedOperationException.class)
    ResponseEntity<String> ownHandler() {
      return ResponseEntity.status(418).header("set-cookie", "basket=kept").body("handled");
    }
  }
}
