package com.acme;

import static com.acme.Cases.in;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.reactivex.rxjava3.core.Flowable;
import io.reactivex.rxjava3.core.Single;
import io.reactivex.rxjava3.plugins.RxJavaPlugins;
import io.reactivex.rxjava3.schedulers.Schedulers;
import io.reactivex.rxjava3.subjects.SingleSubject;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Scheduler;

/** In Reactor and RxJava, work has the id of its subscription, whoever emits. */
@SuppressWarnings({"FutureReturnValueIgnored", "CheckReturnValue"})
final class ReactiveHandOffs {
  private ReactiveHandOffs() {}

  static void play(Cases cases) throws Exception {
    inReactor(cases);
    inRxJava(cases);
  }

  private static void inReactor(Cases cases) throws Exception {
    Scheduler single = reactor.core.scheduler.Schedulers.single();
    cases.check(
        "a cached Mono that C completes",
        "A B",
        () -> {
          Sinks.One<Integer> sink = Sinks.one();
          Mono<Integer> cached = sink.asMono().cache();
          in("A", () -> cached.map(cases::note).subscribe());
          in("B", () -> cached.publishOn(single).subscribe(cases::note));
          in("C", () -> sink.tryEmitValue(1));
        });
    cases.check(
        "a shared Flux that C feeds, beside the application's own hook",
        "none A B",
        () -> {
          AtomicBoolean called = new AtomicBoolean();
          Hooks.onEachOperator(
              operator -> {
                if (!called.getAndSet(true)) {
                  cases.note();
                }
                return operator;
              });
          Sinks.Many<Integer> sink = Sinks.many().multicast().directBestEffort();
          Flux<Integer> shared = sink.asFlux().share();
          in("A", () -> shared.subscribe(cases::note));
          in("B", () -> shared.subscribe(cases::note));
          in("C", () -> sink.tryEmitNext(1));
        });
    cases.check(
        "Reactor's timer",
        "A",
        () -> in("A", () -> Mono.delay(Duration.ofMillis(1)).subscribe(cases::note)));
    cases.check(
        "a periodic task and a single one in Reactor",
        "none A",
        () -> {
          in("A", () -> single.schedulePeriodically(cases::note, 0, 1, HOURS));
          in("A", () -> single.schedule(cases::note));
        });
  }

  private static void inRxJava(Cases cases) throws Exception {
    var own = Schedulers.from(Executors.newFixedThreadPool(1));
    cases.check(
        "a cached Single that C completes",
        "A B",
        () -> {
          SingleSubject<Integer> subject = SingleSubject.create();
          Single<Integer> cached = subject.cache();
          in("A", () -> cached.map(cases::note).subscribe());
          in("B", () -> cached.observeOn(own).subscribe(item -> cases.note()));
          in("C", () -> subject.onSuccess(1));
        });
    cases.check(
        "an RxJava 2 processor that C feeds, and D leaves",
        "A B A",
        () -> {
          var processor = io.reactivex.processors.PublishProcessor.<Integer>create();
          var all = new io.reactivex.disposables.CompositeDisposable();
          in("A", () -> all.add(processor.doOnCancel(cases::note).subscribe(cases::note)));
          in("B", () -> processor.subscribe(cases::note));
          in("C", () -> processor.onNext(1));
          in("D", all::dispose);
        });
    cases.check(
        "a fused source is still read on the thread of observeOn",
        "A",
        () -> {
          Thread caller = Thread.currentThread();
          Flowable<Integer> source =
              Flowable.fromIterable(
                  () ->
                      Stream.generate(() -> caller.equals(Thread.currentThread()) ? 0 : 1)
                          .limit(2)
                          .iterator());
          in("A", () -> source.observeOn(own).filter(item -> item == 1).subscribe(cases::note));
        });
    cases.check(
        "parallel rails, and a timer",
        "A A A",
        () ->
            in(
                "A",
                () -> {
                  Flowable.range(0, 2)
                      .parallel(2)
                      .runOn(own)
                      .map(cases::note)
                      .sequential()
                      .subscribe();
                  Single.timer(1, MILLISECONDS).subscribe(tick -> cases.note());
                }));
    cases.check(
        "a periodic task and a single one in RxJava",
        "none A",
        () -> {
          var worker = Schedulers.single().createWorker();
          in("A", () -> worker.schedulePeriodically(cases::note, 0, 1, HOURS));
          in("A", () -> worker.schedule(cases::note));
        });
    cases.check(
        "a task on a scheduler that goes on to wait for work",
        "A none",
        () -> {
          BlockingQueue<Integer> jobs = new LinkedBlockingQueue<>();
          jobs.add(1);
          in(
              "A",
              () ->
                  Single.fromCallable(() -> cases.note(cases.note(jobs).take()))
                      .subscribeOn(own)
                      .subscribe());
        });
    cases.check(
        "the application's own plug-in in RxJava",
        "A A",
        () -> {
          CompletableFuture<Object> ran = new CompletableFuture<>();
          RxJavaPlugins.setScheduleHandler(task -> () -> cases.note(task).run());
          in("A", () -> own.scheduleDirect(() -> ran.complete(cases.note(1))));
          ran.join();
          RxJavaPlugins.reset();
        });
  }
}
