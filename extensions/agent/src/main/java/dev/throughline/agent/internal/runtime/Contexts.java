package dev.throughline.agent.internal.runtime;

import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Captures and enters contexts, in every copy of the core that the process has loaded. Each web
 * application may have its own, and is not kept alive by it.
 */
public final class Contexts {
  private static final String DOOR = "dev.throughline.InheritedScopes";

  /** Makes a class of the core hold our link to it. */
  private static final ClassValue<Core[]> OWNERS =
      new ClassValue<>() {
        @Override
        protected Core[] computeValue(Class<?> type) {
          return new Core[1];
        }
      };

  private static volatile Link[] links = {};

  private record Core(
      Class<?> contextType,
      Supplier<@Nullable Object> capture,
      Function<@Nullable Object, @Nullable AutoCloseable> open,
      Consumer<BooleanSupplier> disinherit,
      Predicate<Class<?>> admit) {}

  private static final class Link extends WeakReference<Core> {
    Link(Core core) {
      super(core);
    }
  }

  /** What a thread has that is in requests of two cores at once. */
  private record Both(Object first, Object second) implements AutoCloseable {
    @Override
    public void close() {
      exit(second);
      exit(first);
    }
  }

  private Contexts() {}

  /** Called as a copy of the core initializes its {@code TraceContext}. */
  @SuppressWarnings("unchecked") // The core promises these types.
  public static void coreLoaded(Class<?> contextType) {
    try {
      Class<?> door = Class.forName(DOOR, true, contextType.getClassLoader());
      Core core =
          new Core(
              contextType,
              (Supplier<@Nullable Object>) ask(door, "forCapturing"),
              (Function<@Nullable Object, @Nullable AutoCloseable>) ask(door, "forOpening"),
              (Consumer<BooleanSupplier>) ask(door, "forDisinheriting"),
              (Predicate<Class<?>>) ask(door, "forAdmitting"));
      OWNERS.get(contextType)[0] = core;
      add(core);
      ((Consumer<List<String>>) ask(door, "forReporting")).accept(Console.notCoveredLines());
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      Console.notCovered(
          "hand-offs, until the application has the agent's version of Throughline", e);
    }
  }

  private static Object ask(Class<?> door, String name) throws ReflectiveOperationException {
    Method method = door.getDeclaredMethod(name);
    method.setAccessible(true);
    return method.invoke(null);
  }

  private static synchronized void add(Core core) {
    List<Link> live = new ArrayList<>();
    for (Link link : links) {
      if (!link.refersTo(null)) {
        live.add(link);
      }
    }
    live.add(new Link(core));
    links = live.toArray(new Link[0]);
  }

  /** Until a core is loaded there is no request, and nothing to keep. */
  static boolean canExist() {
    return links.length > 0;
  }

  /** This thread's context, or null outside a request. */
  static @Nullable Object capture() {
    Object all = null;
    for (Link link : links) {
      Core core = link.get();
      all = core == null ? all : both(all, core.capture().get());
    }
    return all;
  }

  /** The parts of what was captured whose cores let a task with this body inherit. */
  static @Nullable Object admit(Object captured, Class<?> body) {
    Object all = null;
    for (Link link : links) {
      Core core = link.get();
      Object part = core == null ? null : partOf(core, captured);
      try {
        if (core != null && core.contextType().isInstance(part) && core.admit().test(body)) {
          all = both(all, part);
        }
      } catch (RuntimeException | LinkageError e) {
        Console.notCovered("a hand-off, whose task could not be judged", e);
      }
    }
    return all;
  }

  /** Enters what was captured, or no request for null. Returns what to give to {@link #exit}. */
  static @Nullable Object enter(@Nullable Object captured) {
    Object scopes = null;
    for (Link link : links) {
      Core core = link.get();
      try {
        scopes = core == null ? scopes : both(scopes, core.open().apply(partOf(core, captured)));
      } catch (RuntimeException | LinkageError e) {
        Console.notCovered("a hand-off, whose context could not be entered", e);
      }
    }
    return scopes;
  }

  /** Closes what a hook has opened. */
  public static void exit(@Nullable Object scopes) {
    try {
      if (scopes != null) {
        ((AutoCloseable) scopes).close();
      }
    } catch (Exception | LinkageError e) {
      Console.notCovered("a hand-off, whose context could not be left", e);
    }
  }

  static void run(@Nullable Object captured, Runnable task) {
    Object scopes = enter(captured);
    try {
      task.run();
    } finally {
      exit(scopes);
    }
  }

  /**
   * Takes away the context that the running task was given by us, if it has one and is a worker.
   */
  static void disinherit(BooleanSupplier isWorker) {
    for (Link link : links) {
      Core core = link.get();
      try {
        if (core != null) {
          core.disinherit().accept(isWorker);
        }
      } catch (RuntimeException | LinkageError e) {
        Console.notCovered("a worker, whose context could not be dropped", e);
      }
    }
  }

  private static @Nullable Object both(@Nullable Object first, @Nullable Object second) {
    return first == null ? second : second == null ? first : new Both(first, second);
  }

  private static @Nullable Object partOf(Core core, @Nullable Object captured) {
    if (captured instanceof Both both) {
      return core.contextType().isInstance(both.second())
          ? both.second()
          : partOf(core, both.first());
    }
    return captured;
  }
}
