package com.acme;

import static com.acme.Cases.in;
import static com.acme.Cases.occupy;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.common.util.concurrent.ListenableFutureTask;
import com.google.common.util.concurrent.MoreExecutors;
import com.google.common.util.concurrent.SettableFuture;
import com.sun.net.httpserver.HttpServer;
import io.grpc.internal.SerializingExecutor;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.DefaultEventExecutor;
import io.reactivex.rxjava3.core.Flowable;
import io.reactivex.rxjava3.schedulers.Schedulers;
import io.reactivex.rxjava3.subjects.PublishSubject;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import okhttp3.Call;
import okhttp3.Callback;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;

/** Hand-offs through the queues of common libraries. */
@SuppressWarnings({"FutureReturnValueIgnored", "CheckReturnValue"})
public final class LibraryHandOffs {
  private LibraryHandOffs() {}

  public static void main(String[] args) throws Exception {
    Cases cases = new Cases();
    cases.checkSerial("Guava's sequential executor", "B A", MoreExecutors::newSequentialExecutor);
    cases.checkSerial("gRPC's serializing executor", "B A", SerializingExecutor::new);
    cases.checkSerial("a Netty executor on a borrowed thread", "B A", DefaultEventExecutor::new);
    ExecutorService pool = Executors.newFixedThreadPool(1);
    cases.check(
        "a Netty event loop that B started",
        "B A none none",
        () -> {
          var loop =
              new MultiThreadIoEventLoopGroup(
                  1, Executors.newCachedThreadPool(), NioIoHandler.newFactory());
          in("B", () -> loop.execute(cases::note));
          in("A", () -> loop.submit(() -> cases.note(1)));
          loop.execute(cases::note);
          in("A", () -> loop.scheduleAtFixedRate(cases::note, 0, 999, SECONDS));
        });
    cases.check(
        "Guava's listeners, completed by B",
        "A none A",
        () -> {
          SettableFuture<Integer> future = SettableFuture.create();
          ListenableFutureTask<Integer> task = ListenableFutureTask.create(() -> 1);
          in("A", () -> future.addListener(cases::note, pool));
          future.addListener(cases::note, pool);
          in("A", () -> task.addListener(cases::note, pool));
          in("B", () -> future.set(1));
          in("B", task::run);
        });
    cases.check(
        "OkHttp's calls, one at a time",
        "B A",
        () -> {
          HttpServer server =
              HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
          OkHttpClient client = new OkHttpClient();
          client.dispatcher().setMaxRequests(1);
          Request request =
              new Request.Builder()
                  .url("http://127.0.0.1:" + server.getAddress().getPort())
                  .build();
          in("B", () -> client.newCall(request).enqueue(new Noting(cases)));
          in("A", () -> client.newCall(request).enqueue(new Noting(cases)));
          server.start();
        });
    var shared = reactor.core.scheduler.Schedulers.fromExecutorService(pool);
    cases.check(
        "Reactor's operators in one request",
        "A A",
        () ->
            in(
                "A",
                () ->
                    Flux.just(1, 2)
                        .subscribeOn(shared)
                        .hide()
                        .publishOn(shared)
                        .subscribe(cases::note)));
    cases.check(
        "a Reactor sink that B and A share",
        "B A",
        () -> {
          Sinks.Many<Integer> sink = Sinks.many().multicast().directBestEffort();
          sink.asFlux().publishOn(shared).subscribe(cases::note);
          CompletableFuture<Object> gate = occupy(pool);
          in("B", () -> sink.tryEmitNext(1));
          in("A", () -> sink.tryEmitNext(2));
          gate.complete(1);
        });
    cases.check(
        "RxJava's operators in one request",
        "A A",
        () ->
            in(
                "A",
                () ->
                    Flowable.just(1, 2)
                        .subscribeOn(Schedulers.io())
                        .observeOn(Schedulers.computation())
                        .subscribe(cases::note)));
    cases.check(
        "an RxJava subject that B and A share",
        "B A",
        () -> {
          PublishSubject<Integer> subject = PublishSubject.create();
          subject.observeOn(Schedulers.single()).subscribe(cases::note);
          CompletableFuture<Object> gate = occupy(Schedulers.single()::scheduleDirect);
          in("B", () -> subject.onNext(1));
          in("A", () -> subject.onNext(2));
          gate.complete(1);
        });
    ReactiveHandOffs.play(cases);
    System.exit(0);
  }

  private record Noting(Cases cases) implements Callback {
    @Override
    public void onFailure(Call call, IOException failure) {
      cases.note();
    }

    @Override
    public void onResponse(Call call, Response response) {
      response.close();
      cases.note();
    }
  }
}
