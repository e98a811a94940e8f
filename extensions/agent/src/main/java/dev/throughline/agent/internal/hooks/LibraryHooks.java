package dev.throughline.agent.internal.hooks;

import static dev.throughline.agent.internal.rewriting.Site.Kind.ARGUMENT;
import static dev.throughline.agent.internal.rewriting.Site.Kind.AROUND;
import static dev.throughline.agent.internal.rewriting.Site.Kind.BEFORE_CALL;
import static dev.throughline.agent.internal.rewriting.Site.Kind.ENTRY;
import static dev.throughline.agent.internal.rewriting.Site.Kind.EXIT;
import static dev.throughline.agent.internal.rewriting.Site.Kind.INSTEAD_OF_CALL;
import static dev.throughline.agent.internal.rewriting.Site.at;
import static dev.throughline.agent.internal.rewriting.Value.SELF;

import dev.throughline.agent.internal.rewriting.Hook;
import dev.throughline.agent.internal.rewriting.Site;
import dev.throughline.agent.internal.rewriting.Value.Argument;
import dev.throughline.agent.internal.runtime.Listeners;
import dev.throughline.agent.internal.runtime.Remembered;
import java.util.List;

/**
 * Libraries that keep work in queues of their own. Left alone, one request's work would go to the
 * JDK's pools under the id of whichever request set it going.
 */
public final class LibraryHooks {
  private static final String GUAVA = "com.google.common.util.concurrent.";
  private static final String RUNNABLE = "(Ljava/lang/Runnable;";
  private static final String ON_NEXT = "onNext(Ljava/lang/Object;)";
  private static final String TRY_ON_NEXT = "tryOnNext(";

  private LibraryHooks() {}

  /** Each is tried as its classes load. */
  public static List<Hook> all() {
    String netty = "io.netty.util.concurrent.";
    String sequential = GUAVA + "SequentialExecutor";
    String call = "okhttp3.internal.connection.RealCall$AsyncCall";
    String serializing = "io.grpc.internal.SerializingExecutor";
    String publishOn = "reactor.core.publisher.FluxPublishOn$PublishOn";
    String rx = "io.reactivex.rxjava3.internal.operators.";
    String observeOn = rx + "observable.ObservableObserveOn$ObserveOnObserver";
    String flowable = rx + "flowable.FlowableObserveOn$";
    return List.of(
        new Hook(
            "Guava's futures",
            attaches(GUAVA + "AbstractFuture", "addListener"),
            notifies(GUAVA + "AbstractFuture"),
            attaches(GUAVA + "ExecutionList", "add"),
            notifies(GUAVA + "ExecutionList")),
        new Hook(
            "Guava's sequential executor",
            adds(sequential, "execute"),
            runs(sequential + "$1", "run()"),
            runs(sequential + "$QueueWorker", "workOnQueue()")),
        new Hook(
            "OkHttp's callbacks",
            at(EXIT, call, "<init>(").calls(Remembered.class, "add", SELF),
            at(AROUND, call, "run()").calls(Remembered.class, "enter", SELF)),
        new Hook(
            "gRPC's serializing executor",
            adds(serializing, "execute"),
            runs(serializing, "run()")),
        new Hook(
            "Netty's event loops",
            adds(netty + "SingleThreadEventExecutor", "addTask"),
            runs(netty + "AbstractEventExecutor", "runTask(")),
        new Hook(
            "Reactor's publishOn",
            feeds(publishOn + "Subscriber"),
            drains(publishOn + "Subscriber", "runAsync(", ON_NEXT),
            feeds(publishOn + "ConditionalSubscriber"),
            drains(publishOn + "ConditionalSubscriber", "runAsync(", TRY_ON_NEXT)),
        new Hook(
            "RxJava's observeOn",
            feeds(observeOn),
            drains(observeOn, "drainNormal(", ON_NEXT),
            feeds(flowable + "BaseObserveOnSubscriber"),
            drains(flowable + "ObserveOnSubscriber", "runAsync(", ON_NEXT),
            drains(flowable + "ObserveOnConditionalSubscriber", "runAsync(", TRY_ON_NEXT)));
  }

  private static Site adds(String owner, String method) {
    return at(ENTRY, owner, method + RUNNABLE).calls(Remembered.class, "add", new Argument(0));
  }

  private static Site attaches(String owner, String method) {
    return at(ARGUMENT, owner, method + RUNNABLE + "Ljava/util/concurrent/Executor;)")
        .calls(Listeners.class, "attach", new Argument(1), new Argument(0));
  }

  private static Site notifies(String owner) {
    return at(AROUND, owner, "executeListener" + RUNNABLE)
        .calls(Listeners.class, "enter", new Argument(1));
  }

  private static Site runs(String owner, String method) {
    return at(INSTEAD_OF_CALL, owner, method).ofCall("run()V").calls(Remembered.class, "run");
  }

  private static Site feeds(String owner) {
    return at(ENTRY, owner, ON_NEXT).calls(Remembered.class, "fed", SELF);
  }

  private static Site drains(String owner, String method, String call) {
    return at(BEFORE_CALL, owner, method).ofCall(call).calls(Remembered.class, "drains", SELF);
  }
}
