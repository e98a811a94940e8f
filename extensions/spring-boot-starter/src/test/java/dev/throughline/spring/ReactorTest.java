package dev.throughline.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Trace;
import dev.throughline.fixtures.Seen;
import io.micrometer.context.ContextRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

class ReactorTest {
  private static final ThreadLocal<String> USER = new ThreadLocal<>();

  private static final Map<String, Function<Sinks.One<String>, Mono<String>>> SHARED =
      Map.of(
          "sink", Sinks.One::asMono,
          "cache", sink -> sink.asMono().cache(),
          "share", sink -> sink.asMono().share(),
          "replay", sink -> sink.asMono().flux().replay().autoConnect().next(),
          "future", sink -> Mono.fromFuture(sink.asMono().toFuture()));

  private static final Map<String, UnaryOperator<Mono<String>>> READERS =
      Map.of(
          "map", shared -> shared.map(value -> Seen.id()),
          "flatMap", shared -> shared.flatMap(value -> Mono.just(Seen.id())),
          "inner", shared -> Mono.just(1).hide().flatMap(one -> shared).map(value -> Seen.id()),
          "then", shared -> shared.then(Mono.fromCallable(Seen::id)),
          "zip", shared -> shared.zipWith(Mono.just(1), (value, one) -> Seen.id()),
          "concat", shared -> shared.concatWith(Mono.fromCallable(Seen::id)).last(),
          "concatMap",
              shared ->
                  Flux.just(1, 2).concatMap(n -> n == 1 ? shared : Mono.just(Seen.id())).last(),
          "publishOn", shared -> shared.publishOn(Schedulers.parallel()).map(value -> Seen.id()));

  private static ConfigurableApplicationContext start(String... properties) {
    return new SpringApplicationBuilder(ThroughlineAutoConfiguration.class)
        .web(WebApplicationType.NONE)
        .properties("spring.main.banner-mode=off")
        .properties(properties)
        .run();
  }

  @AfterEach
  void leavesNothing() {
    Hooks.disableAutomaticContextPropagation();
    ContextRegistry.getInstance().removeThreadLocalAccessor("user");
    USER.remove();
    assertThat(Seen.id()).isEqualTo(Seen.NONE);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eachSubscriberOfASharedSourceHasItsOwnId(boolean automatic) {
    if (automatic) {
      Hooks.enableAutomaticContextPropagation();
    }
    List<String> wrong = new ArrayList<>();
    try (var app = start()) {
      SHARED.forEach(
          (source, share) ->
              READERS.forEach(
                  (operator, reader) -> {
                    Sinks.One<String> sink = Sinks.one();
                    Mono<String> read = reader.apply(share.apply(sink));
                    List<CompletableFuture<String>> results = new ArrayList<>();
                    Trace.runWithId("A", () -> results.add(read.toFuture()));
                    Trace.runWithId("B", () -> results.add(read.toFuture()));
                    results.add(read.toFuture());
                    Trace.runWithId("emitter", () -> sink.tryEmitValue("value").orThrow());
                    List<String> ids = results.stream().map(CompletableFuture::join).toList();
                    if (!ids.equals(List.of("A", "B", Seen.NONE))) {
                      wrong.add(source + " " + operator + " " + ids);
                    }
                  }));
    }
    assertThat(wrong).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void otherThreadLocalsAndThreadsAreAsWithoutUs(boolean automatic) {
    ContextRegistry.getInstance().registerThreadLocalAccessor("user", USER);
    if (automatic) {
      Hooks.enableAutomaticContextPropagation();
    }
    List<String> without = observe();
    try (var app = start()) {
      assertThat(Hooks.isAutomaticContextPropagationEnabled()).isEqualTo(automatic);
      Trace.runWithId("A", () -> assertThat(observe()).isEqualTo(without));
    }
  }

  private static List<String> observe() {
    List<String> seen = new ArrayList<>();
    Sinks.Many<String> events = Sinks.many().multicast().directBestEffort();
    events.asFlux().subscribe(event -> seen.add("listener " + USER.get()));
    USER.set("alice");
    events.tryEmitNext("saved").orThrow();
    Flux.range(0, 1).hide().map(n -> "operator " + USER.get()).subscribe(seen::add);
    seen.add(Mono.delay(Duration.ofMillis(1)).map(tick -> "timer " + USER.get()).block());
    Iterable<String> lazy =
        () -> Stream.generate(() -> "read on " + Schedulers.isInNonBlockingThread()).iterator();
    seen.add(Flux.fromIterable(lazy).publishOn(Schedulers.parallel()).elementAt(2).block());
    USER.remove();
    return seen;
  }

  @Test
  void theHooksGoWithTheLastApplication() {
    try (var first = start()) {
      start().close();
      assertThat(idAfterADelay()).isEqualTo("A");
    }
    assertThat(idAfterADelay()).isEqualTo(Seen.NONE);
  }

  @Test
  void limitedLeavesOperatorsAloneButForHandle() {
    try (var app = start("spring.reactor.context-propagation=limited")) {
      assertThat(idAfterADelay()).isEqualTo(Seen.NONE);
      Mono<String> handled =
          Mono.delay(Duration.ofMillis(1))
              .<String>handle((tick, sink) -> sink.next(Seen.id()))
              .contextCapture();
      Trace.runWithId("A", () -> assertThat(handled.block()).isEqualTo("A"));
    }
  }

  @Test
  void aLongChainThatReactorMergesStaysFlat() {
    try (var app = start()) {
      Flux<Integer> chain = Flux.range(0, 1);
      for (int i = 1; i < 3000; i++) {
        chain = chain.concatWith(Flux.range(i, 1));
      }
      assertThat(chain.count().block()).isEqualTo(3000);
    }
  }

  private static String idAfterADelay() {
    try (var scope = Trace.open("A")) {
      return Mono.delay(Duration.ofMillis(1)).map(tick -> Seen.id()).block();
    }
  }
}
