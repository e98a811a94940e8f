package dev.throughline.agent.internal.hooks;

import static dev.throughline.agent.internal.rewriting.Site.Kind.ARGUMENT;
import static dev.throughline.agent.internal.rewriting.Site.Kind.AROUND;
import static dev.throughline.agent.internal.rewriting.Site.Kind.ENTRY;
import static dev.throughline.agent.internal.rewriting.Site.Kind.EXIT;
import static dev.throughline.agent.internal.rewriting.Site.Kind.INSTEAD_OF_CALL;
import static dev.throughline.agent.internal.rewriting.Site.Kind.RESULT;
import static dev.throughline.agent.internal.rewriting.Site.at;
import static dev.throughline.agent.internal.rewriting.Value.OWNER;
import static dev.throughline.agent.internal.rewriting.Value.SELF;

import dev.throughline.agent.internal.rewriting.Hook;
import dev.throughline.agent.internal.rewriting.Site;
import dev.throughline.agent.internal.rewriting.Value.Argument;
import dev.throughline.agent.internal.rewriting.Value.Text;
import dev.throughline.agent.internal.runtime.Listeners;
import dev.throughline.agent.internal.runtime.Remembered;
import dev.throughline.agent.internal.runtime.Subscriptions;
import dev.throughline.agent.internal.runtime.Transports;
import java.util.List;

/**
 * Libraries that keep work in queues of their own. Left alone, one request's work would go to the
 * JDK's pools under the id of whichever request set it going.
 */
public final class LibraryHooks {
  private static final String GUAVA = "com.google.common.util.concurrent.";
  private static final String RUNNABLE = "(Ljava/lang/Runnable;";

  private LibraryHooks() {}

  /** Each is tried as its classes load. */
  public static List<Hook> all() {
    String netty = "io.netty.util.concurrent.";
    String sequential = GUAVA + "SequentialExecutor";
    String call = "okhttp3.internal.connection.RealCall$AsyncCall";
    String serializing = "io.grpc.internal.SerializingExecutor";
    return List.of(
        new Hook(
                "Guava's futures",
                attaches(GUAVA + "AbstractFuture", "addListener"),
                notifies(GUAVA + "AbstractFuture"),
                attaches(GUAVA + "ExecutionList", "add"),
                notifies(GUAVA + "ExecutionList"))
            .in(GUAVA + "ListenableFuture", KnownClasses.WRONG),
        new Hook(
                "Guava's sequential executor",
                adds(sequential, "execute"),
                runs(sequential + "$1", "run()"),
                runs(sequential + "$QueueWorker", "workOnQueue()"))
            .in(GUAVA + "MoreExecutors", KnownClasses.WRONG),
        new Hook(
                "OkHttp's callbacks",
                at(EXIT, call, "<init>(").calls(Remembered.class, "add", SELF),
                at(AROUND, call, "run()").calls(Remembered.class, "enter", SELF))
            .in("okhttp3.Call", KnownClasses.WRONG),
        new Hook(
                "gRPC's serializing executor",
                adds(serializing, "execute"),
                runs(serializing, "run()"))
            .in("io.grpc.ManagedChannel", KnownClasses.NO_ID),
        new Hook(
                "Netty's event loops",
                adds(netty + "SingleThreadEventExecutor", "addTask"),
                runs(netty + "AbstractEventExecutor", "runTask("))
            .in(netty + "EventExecutor", KnownClasses.NO_ID),
        new Hook(
                "Reactor",
                installs("reactor.core.publisher.Hooks", "Reactor.operators"),
                installs("reactor.core.scheduler.Schedulers", "Reactor.schedulers"))
            .in("reactor.core.CorePublisher", KnownClasses.WRONG),
        rxJava("RxJava 3", "io.reactivex.rxjava3.plugins.RxJavaPlugins")
            .in("io.reactivex.rxjava3.core.Scheduler", KnownClasses.WRONG),
        rxJava("RxJava 2", "io.reactivex.plugins.RxJavaPlugins")
            .in("io.reactivex.Scheduler", KnownClasses.WRONG));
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

  private static Site installs(String owner, String step) {
    return at(EXIT, owner, "<clinit>(")
        .calls(Transports.class, "prepare", new Text(step), OWNER, OWNER);
  }

  /**
   * RxJava has room for one plug-in of each kind, which is left to the application. We take what
   * comes out of the public methods that apply it.
   */
  private static Hook rxJava(String name, String plugins) {
    return new Hook(
        name,
        at(RESULT, plugins, "onSubscribe(").calls(Subscriptions.class, "subscribes"),
        at(RESULT, plugins, "onSchedule(").calls(Subscriptions.class, "scheduled"));
  }
}
