package dev.throughline.agent.internal.hooks;

import static dev.throughline.agent.internal.rewriting.Site.Kind.AROUND;
import static dev.throughline.agent.internal.rewriting.Site.Kind.ENTRY;
import static dev.throughline.agent.internal.rewriting.Site.Kind.INSTEAD_OF_CALL;
import static dev.throughline.agent.internal.rewriting.Site.at;

import dev.throughline.agent.internal.rewriting.Hook;
import dev.throughline.agent.internal.rewriting.Site;
import dev.throughline.agent.internal.rewriting.Value.Argument;
import dev.throughline.agent.internal.runtime.Remembered;
import dev.throughline.agent.internal.runtime.SharedWork;
import java.util.List;

/** Libraries in which the class of a task does not say whose work it does. */
public final class SharedWorkHooks {
  private static final String WRONG = "its work can have a wrong id";
  private static final String KAFKA = "org.apache.kafka.clients.consumer.";

  private SharedWorkHooks() {}

  /** Each is tried as its classes load. */
  public static List<Hook> all() {
    String cache = "com.github.benmanes.caffeine.cache.BoundedLocalCache";
    String bus = "com.google.common.eventbus.";
    String dispatcher = bus + "Dispatcher$LegacyAsyncDispatcher";
    String ordered = "io.vertx.core.impl.TaskQueue";
    return List.of(
        new Hook(
                "Caffeine's evictions",
                at(AROUND, cache, "maintenance(").calls(SharedWork.class, "enterHousekeeping"),
                at(AROUND, cache, "notifyRemoval(Ljava/lang/Object;Ljava/lang/Object;Lcom/github/")
                    .calls(SharedWork.class, "enterRemoval", new Argument(2)))
            .in("com.github.benmanes.caffeine.cache.Caffeine", WRONG),
        new Hook(
                "Guava's event bus",
                at(INSTEAD_OF_CALL, dispatcher, "dispatch(")
                    .ofCall("add(Ljava/lang/Object;)Z")
                    .calls(SharedWork.class, "post"),
                at(INSTEAD_OF_CALL, dispatcher, "dispatch(")
                    .ofCall("poll()Ljava/lang/Object;")
                    .calls(SharedWork.class, "takePosted"),
                at(AROUND, bus + "Subscriber", "dispatchEvent(")
                    .calls(SharedWork.class, "enterPosted"))
            .in(bus + "AsyncEventBus", WRONG),
        new Hook(
                "Vert.x's ordered work",
                at(ENTRY, ordered, "execute(Ljava/lang/Runnable;")
                    .calls(Remembered.class, "add", new Argument(0)),
                at(INSTEAD_OF_CALL, ordered, "run()")
                    .ofCall("run()V")
                    .calls(Remembered.class, "run"))
            .in("io.vertx.core.Vertx", WRONG),
        new Hook(
                "the Disruptor's processors",
                consumes("com.lmax.disruptor.ProcessingSequenceBarrier", "waitFor("))
            .in("com.lmax.disruptor.RingBuffer", WRONG),
        new Hook("tasks that poll Kafka", consumes(KAFKA + "KafkaConsumer", "poll("))
            .in(KAFKA + "Consumer", WRONG),
        new Hook(
                "tasks that poll a Kafka share group",
                consumes(KAFKA + "KafkaShareConsumer", "poll("))
            .in(KAFKA + "ShareConsumer", WRONG));
  }

  private static Site consumes(String owner, String method) {
    return at(ENTRY, owner, method).calls(SharedWork.class, "consumes");
  }
}
