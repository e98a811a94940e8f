package dev.throughline.testing;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.throughline.Scope;
import dev.throughline.ScopeLeaks;
import dev.throughline.Trace;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;

/**
 * Fails a test that leaves a scope open on any thread, and shows where the scope was opened. The
 * test's own thread is clean afterwards, so that one leak does not fail the next test.
 *
 * <p>Use {@code @ExtendWith(TraceExtension.class)}, or cover every test with {@code
 * junit.jupiter.extensions.autodetection.enabled=true}. Other threads get two seconds to finish
 * what they are doing, or as many as JUnit's configuration parameter {@code
 * dev.throughline.testing.grace-seconds} says. Scopes cannot be told apart by test, so do not run
 * tests in parallel in one JVM.
 */
public final class TraceExtension implements BeforeEachCallback, AfterEachCallback {
  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(TraceExtension.class);
  private static final String GRACE = "dev.throughline.testing.grace-seconds";

  /** The scope around a test, and the scopes that were unclosed before it. */
  private record Start(Scope scope, Set<Throwable> earlier) {}

  /** JUnit calls this. */
  public TraceExtension() {}

  @Override
  @SuppressWarnings("MustBeClosedChecker") // afterEach closes it.
  public void beforeEach(ExtensionContext context) {
    ScopeLeaks.track();
    Scope scope = idOf(context).map(id -> Trace.open(id.value())).orElseGet(Trace.current()::open);
    context
        .getStore(NAMESPACE)
        .put(Start.class, new Start(scope, Set.copyOf(ScopeLeaks.unclosed())));
  }

  @Override
  public void afterEach(ExtensionContext context) {
    Start start = context.getStore(NAMESPACE).remove(Start.class, Start.class);
    if (start == null) {
      return;
    }
    long grace = context.getConfigurationParameter(GRACE, Long::valueOf).orElse(2L);
    List<Throwable> leaks = new ArrayList<>(ScopeLeaks.unclosed());
    leaks.removeAll(start.earlier());
    long deadline = System.nanoTime() + Duration.ofSeconds(grace).toNanos();
    while (!leaks.isEmpty() && System.nanoTime() - deadline < 0) {
      LockSupport.parkNanos(MILLISECONDS.toNanos(5));
      leaks.retainAll(Set.copyOf(ScopeLeaks.unclosed()));
    }
    start.scope().close();
    if (!leaks.isEmpty()) {
      throw failure(leaks);
    }
  }

  /** The annotation on the test, or on the nearest class around it. */
  private static Optional<WithId> idOf(ExtensionContext context) {
    return AnnotationSupport.findAnnotation(context.getElement(), WithId.class)
        .or(() -> context.getParent().flatMap(TraceExtension::idOf));
  }

  private static AssertionError failure(List<Throwable> leaks) {
    Throwable first = leaks.get(0);
    return new AssertionError(
        "The test left %d scope(s) open. %s: %s"
            .formatted(leaks.size(), first.getMessage(), opener(first)),
        first);
  }

  /** The first frame that is not the core's own. */
  private static String opener(Throwable origin) {
    Set<String> core =
        Set.of("ScopeLeaks", "Scope", "ScopeStack", "Trace", "TraceContext", "Hop", "LoopScopes");
    String prefix = Trace.class.getPackageName() + ".";
    return Stream.of(origin.getStackTrace())
        .filter(frame -> !core.contains(frame.getClassName().replace(prefix, "")))
        .findFirst()
        .map(StackTraceElement::toString)
        .orElse("an unknown place");
  }
}
