package dev.throughline;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.MustBeClosed;
import dev.throughline.internal.ids.Ids;
import dev.throughline.internal.threads.ContextExecutor;
import dev.throughline.internal.threads.ContextExecutorService;
import dev.throughline.internal.threads.ContextScheduler;
import dev.throughline.internal.threads.Handoff;
import dev.throughline.internal.warnings.Warnings;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The request that this thread is working on.
 *
 * <p>Every method is thread-safe. Nothing is inherited by a new thread: hand work over with {@link
 * #wrap(Runnable)} or one of its siblings. A field, object or step that is over a limit is dropped
 * with a rate-limited warning, never with an exception.
 */
public final class Trace {
  private Trace() {}

  /** Work that returns a value, and whose checked exception reaches the caller as it is. */
  @FunctionalInterface
  public interface Work<T extends @Nullable Object, E extends Exception> extends Callable<T> {
    @Override
    T call() throws E;
  }

  /** Returns the id, or null outside a request. */
  public static @Nullable String currentId() {
    return current().id();
  }

  /**
   * Returns the id.
   *
   * @throws IllegalStateException outside a request
   */
  public static String requireId() {
    return current().requireRequest().id();
  }

  /** Returns this thread's context, for use now or later. It is empty outside a request. */
  public static TraceContext current() {
    return ScopeStack.current();
  }

  /** Whether {@code id} is 1 to 128 letters, digits and <code>-_.:/@+=~|#{}</code>, in ASCII. */
  public static boolean isValidId(@Nullable String id) {
    return id != null && Ids.isValid(id);
  }

  /**
   * Adds a listener that hears every later hop of this process, beside those in each adapter's
   * settings. It is for a component that starts and stops on its own. A process has up to 32, and
   * adding one twice changes nothing.
   */
  public static void addHopListener(HopListener listener) {
    ProcessListeners.add(listener);
  }

  /** Removes a listener that {@link #addHopListener} added. It still hears hops under way end. */
  public static void removeHopListener(HopListener listener) {
    ProcessListeners.remove(listener);
  }

  /** Returns how many header values this process has rejected, for use as a metric. */
  public static long rejectedHeaders() {
    return Warnings.rejectedHeaders();
  }

  /** Begins a request with a new id and a copy of the enclosing fields. */
  @MustBeClosed
  public static Scope open() {
    return open(null);
  }

  /**
   * Begins a request with a copy of the enclosing fields.
   *
   * @param id the request's id; null or blank means a new one
   * @throws IllegalArgumentException if the id is not {@linkplain #isValidId valid}
   */
  @MustBeClosed
  public static Scope open(@Nullable String id) {
    return current().nested(Ids.checkedOrNull(id)).open();
  }

  /**
   * Returns the id and the fields that {@code throughline.fields} lists, as one line of at most
   * 2,188 ASCII characters, or null outside a request. Store it beside work that is done later.
   * Every later release can {@link #resume} it.
   *
   * @since 0.3.0
   */
  public static @Nullable String export() {
    return StoredRequests.export(current());
  }

  /**
   * Enters the request that {@link #export} saved, with nothing from this thread. Null gives a new
   * id, and so does damaged text, with a rate-limited warning.
   *
   * @since 0.3.0
   */
  @MustBeClosed
  public static Scope resume(@Nullable String saved) {
    return StoredRequests.resume(saved).open();
  }

  /** Runs {@code work} as a request with a new id. */
  public static void runWithId(Runnable work) {
    runWithId(null, work);
  }

  /** Runs {@code work} inside {@link #open(String)}. */
  public static void runWithId(@Nullable String id, Runnable work) {
    try (Scope scope = open(id)) {
      work.run();
    }
  }

  /** Calls {@code work} as a request with a new id. */
  public static <T extends @Nullable Object, E extends Exception> T callWithId(Work<T, E> work)
      throws E {
    return callWithId(null, work);
  }

  /** Calls an existing {@code Callable} as a request with a new id. */
  public static <T extends @Nullable Object> T callWithId(Callable<T> work) throws Exception {
    return callWithId(null, work);
  }

  /** Calls {@code work} inside {@link #open(String)}. */
  public static <T extends @Nullable Object, E extends Exception> T callWithId(
      @Nullable String id, Work<T, E> work) throws E {
    try (Scope scope = open(id)) {
      return work.call();
    }
  }

  /** Calls an existing {@code Callable} inside {@link #open(String)}. */
  public static <T extends @Nullable Object> T callWithId(@Nullable String id, Callable<T> work)
      throws Exception {
    return Trace.<T, Exception>callWithId(id, work::call);
  }

  /** Returns a task that is a request with a new id each time it runs. */
  public static Runnable bindId(Runnable work) {
    return bindId(null, work);
  }

  /** Returns a task that is a request with a new id each time it is called. */
  public static <T extends @Nullable Object> Callable<T> bindId(Callable<T> work) {
    return bindId(null, work);
  }

  /** Returns a function that is a request with a new id each time it is applied. */
  public static <T extends @Nullable Object, R extends @Nullable Object> Function<T, R> bindId(
      Function<T, R> work) {
    return bindId(null, work);
  }

  /** Returns a task that does {@link #open(String)} each time it runs. The id is checked now. */
  public static Runnable bindId(@Nullable String id, Runnable work) {
    String checked = checkedForLater(id, work);
    return () -> runWithId(checked, work);
  }

  /** As {@link #bindId(String, Runnable)}, for a {@code Callable}. */
  public static <T extends @Nullable Object> Callable<T> bindId(
      @Nullable String id, Callable<T> work) {
    String checked = checkedForLater(id, work);
    return () -> callWithId(checked, work);
  }

  /** As {@link #bindId(String, Runnable)}, for a {@code Function}. */
  public static <T extends @Nullable Object, R extends @Nullable Object> Function<T, R> bindId(
      @Nullable String id, Function<T, R> work) {
    String checked = checkedForLater(id, work);
    return argument -> callWithId(checked, () -> work.apply(argument));
  }

  /**
   * Renames this request, for all its later work in this process.
   *
   * @throws IllegalArgumentException if the id is not {@linkplain #isValidId valid}
   * @throws IllegalStateException outside a request
   */
  public static void setId(String id) {
    current().requireRequest().rename(Ids.checked(id));
    ScopeStack.showChanges();
  }

  /**
   * Sets a field for all later work of this request in this process; null removes it. Outside a
   * request this only warns. A request has up to 32 fields, with names of up to 64 characters and
   * values of up to 1,024.
   */
  public static void put(String name, @Nullable String value) {
    current().put(requireNonNull(name, "name"), value);
    ScopeStack.showChanges();
  }

  /** Returns a field, or null. */
  public static @Nullable String get(String name) {
    return current().get(name);
  }

  /** Removes a field that {@link #put(String, String)} set or that a message brought. */
  public static void remove(String name) {
    put(name, null);
  }

  /**
   * Sets a field for one block and the work wrapped inside it, where it hides a field of the
   * request that has the same name. A null value changes nothing.
   */
  @MustBeClosed
  public static Scope openField(String name, @Nullable String value) {
    return ScopeStack.open(
        current().withField(requireNonNull(name, "name"), value), Scope.Kind.BLOCK);
  }

  /**
   * Attaches an object to this request; null removes it. It is never logged or sent. Outside a
   * request this only warns. A request holds up to 32 objects.
   */
  public static <T> void put(TraceKey<T> key, @Nullable T value) {
    current().attach(requireNonNull(key, "key"), value);
  }

  /** Returns an attached object, or null. */
  public static <T> @Nullable T get(TraceKey<T> key) {
    return current().get(key);
  }

  /** Removes an attached object. */
  public static void remove(TraceKey<?> key) {
    put(key, null);
  }

  /** Adds a step to the call path, for one block and the work wrapped inside it. */
  @MustBeClosed
  public static Scope step(String name) {
    return ScopeStack.open(current().withStep(requireNonNull(name, "name")), Scope.Kind.BLOCK);
  }

  /** Returns the call path, newest step first: an immutable list of up to 64 steps. */
  public static List<String> path() {
    return current().path();
  }

  /** Returns a task that runs in the context that is current now. */
  public static Runnable wrap(Runnable task) {
    return ContextTask.of(captured(), task);
  }

  /** Returns a task that runs in the context that is current now. */
  public static <T extends @Nullable Object> Callable<T> wrap(Callable<T> task) {
    return ContextTask.of(captured(), task);
  }

  /** Returns an executor whose tasks each run in the context that submitted them. */
  public static Executor wrap(Executor executor) {
    if (executor instanceof ExecutorService service) {
      return wrap(service);
    }
    return executor instanceof ContextExecutor
        ? executor
        : new ContextExecutor(executor, handoff());
  }

  /** Returns an executor whose tasks each run in the context that submitted them. */
  public static ExecutorService wrap(ExecutorService executor) {
    if (executor instanceof ScheduledExecutorService scheduler) {
      return wrap(scheduler);
    }
    return executor instanceof ContextExecutor
        ? executor
        : new ContextExecutorService(executor, handoff());
  }

  /**
   * Returns a scheduler whose one-off tasks run in the context that submitted them. Each run of a
   * periodic task, or of a job that Spring runs by a trigger, is a request of its own, with a new
   * id and no fields.
   */
  public static ScheduledExecutorService wrap(ScheduledExecutorService scheduler) {
    return scheduler instanceof ContextExecutor
        ? scheduler
        : new ContextScheduler(scheduler, handoff());
  }

  /** Returns a supplier that runs in the context that is current now. */
  public static <T extends @Nullable Object> Supplier<T> wrapSupplier(Supplier<T> supplier) {
    TraceContext context = captured();
    requireNonNull(supplier, "supplier");
    return () -> context.call(supplier::get);
  }

  /** Returns a function that runs in the context that is current now. */
  public static <T extends @Nullable Object, R extends @Nullable Object>
      Function<T, R> wrapFunction(Function<T, R> function) {
    TraceContext context = captured();
    requireNonNull(function, "function");
    return value -> context.call(() -> function.apply(value));
  }

  /** Returns a consumer that runs in the context that is current now. */
  public static <T extends @Nullable Object> Consumer<T> wrapConsumer(Consumer<T> consumer) {
    TraceContext context = captured();
    requireNonNull(consumer, "consumer");
    return value -> context.run(() -> consumer.accept(value));
  }

  /** Returns a function that runs in the context that is current now. */
  public static <T extends @Nullable Object, U extends @Nullable Object, R extends @Nullable Object>
      BiFunction<T, U, R> wrapBiFunction(BiFunction<T, U, R> function) {
    TraceContext context = captured();
    requireNonNull(function, "function");
    return (first, second) -> context.call(() -> function.apply(first, second));
  }

  /** Returns a consumer that runs in the context that is current now. */
  public static <T extends @Nullable Object, U extends @Nullable Object>
      BiConsumer<T, U> wrapBiConsumer(BiConsumer<T, U> consumer) {
    TraceContext context = captured();
    requireNonNull(consumer, "consumer");
    return (first, second) -> context.run(() -> consumer.accept(first, second));
  }

  // A bad setting fails in these three, on the caller's thread, and not where the work will run.

  private static TraceContext captured() {
    ProcessSettings.check();
    return current();
  }

  private static Handoff handoff() {
    ProcessSettings.check();
    return ContextTask.HANDOFF;
  }

  private static @Nullable String checkedForLater(@Nullable String id, Object work) {
    ProcessSettings.check();
    requireNonNull(work, "work");
    return Ids.checkedOrNull(id);
  }
}
