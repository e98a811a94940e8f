package dev.throughline;

import dev.throughline.internal.diagnostics.PassedOver;
import dev.throughline.internal.foreign.Register;
import dev.throughline.internal.ownership.OwnCode;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The scopes that the agent opens around work that nobody wrapped. They alone can lose their
 * context. The agent serves every copy of the core in the process, so it finds this class and its
 * {@code for…} methods by name, and speaks to it in the JDK's types.
 */
final class InheritedScopes {
  private static final OwnCode OWN_CODE = new OwnCode(InheritedScopes.class);

  private InheritedScopes() {}

  static Supplier<@Nullable TraceContext> forCapturing() {
    return InheritedScopes::capture;
  }

  static Function<@Nullable Object, @Nullable Scope> forOpening() {
    return InheritedScopes::open;
  }

  static Consumer<BooleanSupplier> forDisinheriting() {
    return InheritedScopes::disinherit;
  }

  static Consumer<List<String>> forReporting() {
    return Register::includeAgents;
  }

  static Predicate<Class<?>> forAdmitting() {
    return InheritedScopes::admit;
  }

  /**
   * Whether a task with a body of this class may inherit. With {@code throughline.only-packages}
   * only the application's may, and each refusal is counted.
   */
  static boolean admit(Class<?> body) {
    if (OwnCode.isGuessed()
        || OWN_CODE.of(body, ProcessSettings.get().defaults().ownPackages()).isOwn()) {
      return true;
    }
    PassedOver.count(body);
    return false;
  }

  /** The current context, or null outside a request. */
  static @Nullable TraceContext capture() {
    TraceContext context = ScopeStack.current();
    return context.isEmpty() ? null : context;
  }

  /**
   * Enters what was captured; anything but a context of this core stands for no request.
   *
   * @return null if the thread already has that context
   */
  static @Nullable Scope open(@Nullable Object captured) {
    TraceContext context = captured instanceof TraceContext own ? own : null;
    if (context == capture()) {
      return null;
    }
    return ScopeStack.open(context == null ? TraceContext.empty() : context, Scope.Kind.INHERITED);
  }

  /**
   * Empties this thread's innermost inherited scope, and the blocks that were opened straight
   * inside it. Other scopes keep their contexts. {@code isWorker} is asked only if there is an id
   * to lose.
   */
  static void disinherit(BooleanSupplier isWorker) {
    Scope scope = ScopeStack.top();
    while (scope != null && scope.kind != Scope.Kind.INHERITED) {
      scope = scope.outer;
    }
    if (scope == null || scope.context.isEmpty() || !isWorker.getAsBoolean()) {
      return;
    }
    do {
      scope.context = TraceContext.empty();
      if (scope.inner == null) {
        scope.showChanges();
      }
      scope = scope.inner;
    } while (scope != null && scope.kind == Scope.Kind.BLOCK);
  }
}
