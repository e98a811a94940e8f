package dev.throughline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;

/** Random sequences of operations, each checked against a model that is too simple to be wrong. */
@SuppressWarnings("MustBeClosedChecker")
class ModelTest extends CoreTest {
  private static final List<String> NAMES = List.of("a", "b", "c");
  private static final LoopScopes<String> LOOPS = LoopScopes.taggedWith(String.class);
  private static final Propagator<Map<String, String>> INBOUND =
      Propagator.of("map", Carrier.forMap());

  private static final class Shared {
    String id;
    final Map<String, String> fields = new HashMap<>();
  }

  /** A context: a request, or one with a null id for none, and what the block adds. */
  private record View(Shared request, Map<String, String> block, List<String> path) {
    static View of(String id, Map<String, String> fields, List<String> path) {
      Shared request = new Shared();
      request.id = id;
      request.fields.putAll(fields);
      return new View(request, Map.of(), path);
    }

    Map<String, String> fields() {
      Map<String, String> all = new HashMap<>(request.fields);
      all.putAll(block);
      return all;
    }

    List<Object> describe() {
      return Arrays.asList(request.id, fields(), path);
    }
  }

  private record Frame(Scope scope, View view, String loop) {}

  private record Captured(TraceContext context, Callable<List<Object>> wrapped, View view) {}

  private final View nothing = View.of(null, Map.of(), List.of());
  private final List<Frame> stack = new ArrayList<>();
  private final List<Scope> everOpened = new ArrayList<>();
  private final List<Captured> captured = new ArrayList<>();
  private int reentries;
  private final ExecutorService pool = Executors.newSingleThreadExecutor();

  @AfterEach
  void cleanUp() {
    ProcessSettings.stayStrict(true);
    pool.shutdown();
    MDC.clear();
  }

  @Test
  void anySequenceAgreesWithTheModelAndLeavesTheThreadClean() throws Exception {
    List<Throwable> before = ScopeLeaks.unclosed();
    runSequences();
    assertThat(forgive(before)).as("scopes that an outer one closed").isNotEmpty();
  }

  /** Tests run in strict mode and inside a scope, and the usual case is neither. */
  @Test
  void soDoesAnySequenceOnAnIdleThreadWithoutStrictMode() throws Exception {
    ProcessSettings.stayStrict(false);
    onNewThread(
        () -> {
          runSequences();
          assertThat(reentries).isGreaterThan(100);
          assertThat(ScopeStack.top()).isNull();
          return null;
        });
  }

  private void runSequences() throws Exception {
    for (int seed = 0; seed < 400; seed++) {
      Random random = new Random(seed);
      Map<String, String> own =
          seed % 2 == 0 ? Map.of("theirs", "own") : Map.of("requestId", "own", "a", "own");
      MDC.setContextMap(own);
      for (int step = 0; step < 60; step++) {
        act(random, "v" + step);
        String where = "seed " + seed + ", step " + step;
        assertThat(describeThread()).as(where).isEqualTo(top().describe());
        assertThat(ours(mdc())).as(where).isEqualTo(logged(top()));
        assertThat(MDC.get("theirs")).as(where).isEqualTo(own.get("theirs"));
      }
      everOpened.forEach(Scope::close);
      assertThat(mdc()).as("seed " + seed).isEqualTo(own);
      assertThat(describeThread()).isEqualTo(nothing.describe());
      assertThat(pool.submit(CoreTest::mdc).get()).isEmpty();
      Stream.of(stack, everOpened, captured).forEach(List::clear);
    }
  }

  private void act(Random random, String value) throws Exception {
    View view = top();
    String name = NAMES.get(random.nextInt(NAMES.size()));
    boolean inRequest = view.request().id != null;
    switch (random.nextInt(16)) {
      case 0 -> push(Trace.open(value), View.of(value, view.fields(), view.path()), null);
      case 1 -> {
        Map<String, String> block = new HashMap<>(view.block());
        block.put(name, value);
        push(Trace.openField(name, value), new View(view.request(), block, view.path()), null);
      }
      case 2 -> {
        List<String> path = Stream.concat(Stream.of(value), view.path().stream()).toList();
        push(Trace.step(value), new View(view.request(), view.block(), path), null);
      }
      case 3, 4 -> {
        Trace.put(name, value);
        if (inRequest) {
          view.request().fields.put(name, value);
        }
      }
      case 5 -> {
        Trace.remove(name);
        view.request().fields.remove(name);
      }
      case 6 -> {
        if (inRequest) {
          Trace.setId(value);
          view.request().id = value;
        }
      }
      case 7 ->
          captured.add(new Captured(Trace.current(), Trace.wrap(ModelTest::describeThread), view));
      case 8 -> pick(random, captured).ifPresent(c -> push(c.context().open(), c.view(), null));
      case 9 -> {
        for (Captured c : pick(random, captured).stream().toList()) {
          assertThat(c.wrapped().call()).isEqualTo(c.view().describe());
          assertThat(pool.submit(c.wrapped()).get()).isEqualTo(c.view().describe());
        }
      }
      case 10 -> {
        Hop hop = INBOUND.receive(Map.of("x-request-id", value), "op");
        push(LOOPS.open(hop, name), View.of(value, Map.of(), List.of()), name);
      }
      case 11 -> endLoops(name);
      case 12 -> pick(random, everOpened).ifPresent(this::close);
      case 13, 14 -> reenter(random, value);
      default -> {
        if (!stack.isEmpty()) {
          close(stack.get(stack.size() - 1).scope());
        }
      }
    }
  }

  private void push(Scope scope, View view, String loop) {
    stack.add(new Frame(scope, view, loop));
    everOpened.add(scope);
  }

  private void close(Scope scope) {
    scope.close();
    int index = stack.stream().map(Frame::scope).toList().indexOf(scope);
    if (index >= 0) {
      stack.subList(index, stack.size()).clear();
    }
  }

  /** Acts inside the context that is on top, which may need no scope of its own. */
  private void reenter(Random random, String value) throws Exception {
    View view = top();
    reentries += ScopeStack.top() != null && ScopeStack.top().kind == Scope.Kind.PLAIN ? 1 : 0;
    Trace.current()
        .run(
            () -> {
              assertThat(ours(mdc())).isEqualTo(logged(view));
              Trace.put("a", value);
              if (random.nextBoolean()) {
                everOpened.add(Trace.open("forgotten"));
              }
            });
    if (view.request().id != null) {
      view.request().fields.put("a", value);
    }
  }

  private void endLoops(String loop) {
    LOOPS.end(loop::equals);
    for (int i = stack.size() - 1; i >= 0; i--) {
      if (loop.equals(stack.get(i).loop())) {
        Shared request = stack.get(i).view().request();
        while (i < stack.size() && stack.get(i).view().request() == request) {
          stack.remove(i);
        }
      }
    }
  }

  private View top() {
    return stack.isEmpty() ? nothing : stack.get(stack.size() - 1).view();
  }

  private static <T> Optional<T> pick(Random random, List<T> items) {
    return items.isEmpty()
        ? Optional.empty()
        : Optional.of(items.get(random.nextInt(items.size())));
  }

  private static List<Object> describeThread() {
    return Arrays.asList(Trace.currentId(), Trace.current().fields(), Trace.path());
  }

  private static Map<String, String> logged(View view) {
    Map<String, String> logged = view.fields();
    if (view.request().id != null) {
      logged.put("requestId", view.request().id);
    }
    return logged;
  }

  private static Map<String, String> ours(Map<String, String> mdc) {
    Map<String, String> ours = new HashMap<>(mdc);
    ours.values().removeIf("own"::equals);
    return ours;
  }
}
