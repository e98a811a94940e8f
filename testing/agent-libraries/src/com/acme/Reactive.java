package com.acme;

import dev.throughline.Trace;
import java.time.Duration;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** Pipelines of one request, and sources that requests share. */
final class Reactive {
  private static final String OWN = "a request's own pipeline, across two threads";

  private Reactive() {}

  static void reactor() throws Exception {
    Row own = new Row("Reactor", Flux.class, OWN);
    Row shared = new Row("Reactor", Flux.class, "subscribers of a shared sink");
    Row cached = new Row("Reactor", Flux.class, "subscribers of a cached `Mono`");
    Scheduler scheduler = Schedulers.parallel();
    Sinks.Many<String> sink = Sinks.many().multicast().directBestEffort();
    Sinks.One<String> answer = Sinks.one();
    Mono<String> cache = answer.asMono().delayElement(Duration.ofMillis(1)).cache();
    Requests.overlap(
        id -> {
          Flux.just(id)
              .hide()
              .subscribeOn(Schedulers.boundedElastic())
              .publishOn(scheduler)
              .subscribe(own::worksFor);
          sink.asFlux().publishOn(scheduler).subscribe(news -> shared.worksFor(id));
          cache.publishOn(scheduler).subscribe(value -> cached.worksFor(id));
        });
    Requests.another(() -> sink.tryEmitNext("news"));
    Requests.another(() -> answer.tryEmitValue("value"));
  }

  static void rxJava2() throws Exception {
    var scheduler = io.reactivex.schedulers.Schedulers.computation();
    var subject = io.reactivex.subjects.PublishSubject.<String>create();
    Row own = new Row("RxJava 2", subject.getClass(), OWN);
    Row shared = new Row("RxJava 2", subject.getClass(), "subscribers of a shared subject");
    Requests.overlap(
        id -> {
          io.reactivex.Observable.just(id)
              .subscribeOn(scheduler)
              .observeOn(scheduler)
              .subscribe(own::worksFor);
          subject.observeOn(scheduler).subscribe(news -> shared.worksFor(id));
        });
    Trace.runWithId("emitter", () -> subject.onNext("news"));
  }

  static void rxJava3() throws Exception {
    var scheduler = io.reactivex.rxjava3.schedulers.Schedulers.computation();
    var subject = io.reactivex.rxjava3.subjects.PublishSubject.<String>create();
    Row own = new Row("RxJava 3", subject.getClass(), OWN);
    Row shared = new Row("RxJava 3", subject.getClass(), "subscribers of a shared subject");
    Requests.overlap(
        id -> {
          io.reactivex.rxjava3.core.Observable.just(id)
              .subscribeOn(scheduler)
              .observeOn(scheduler)
              .subscribe(own::worksFor);
          subject.observeOn(scheduler).subscribe(news -> shared.worksFor(id));
        });
    Trace.runWithId("emitter", () -> subject.onNext("news"));
  }
}
