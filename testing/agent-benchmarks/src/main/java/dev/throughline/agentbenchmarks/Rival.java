package dev.throughline.agentbenchmarks;

import com.alibaba.ttl.TransmittableThreadLocal;
import dev.throughline.Trace;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.ContextKey;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An agent, with the way in which an application keeps an id under it. */
@SuppressWarnings("MustBeClosedChecker") // Whoever begins the request closes it.
public enum Rival {
  BARE,
  THROUGHLINE,
  THROUGHLINE_WITHOUT_MDC,
  OTEL,
  TTL;

  private static final String OURS =
      "-javaagent:../../extensions/agent/target/throughline-agent.jar";

  List<String> options() {
    return switch (this) {
      case BARE -> List.of();
      case THROUGHLINE -> List.of(OURS);
      case THROUGHLINE_WITHOUT_MDC -> List.of(OURS, "-Dthroughline.mdc=false");
      case OTEL ->
          List.of(
              "-javaagent:target/opentelemetry-javaagent-2.34.0.jar",
              "-Dotel.traces.exporter=none",
              "-Dotel.metrics.exporter=none",
              "-Dotel.logs.exporter=none");
      case TTL -> List.of("-javaagent:target/dependency/transmittable-thread-local-2.14.5.jar");
    };
  }

  AutoCloseable begin(String id) {
    return switch (this) {
      case BARE -> () -> {};
      case THROUGHLINE, THROUGHLINE_WITHOUT_MDC -> Trace.open(id);
      case OTEL -> Context.current().with(Otel.ID, id).makeCurrent();
      case TTL -> {
        Ttl.ID.set(id);
        yield Ttl.ID::remove;
      }
    };
  }

  @Nullable String id() {
    return switch (this) {
      case BARE -> null;
      case THROUGHLINE, THROUGHLINE_WITHOUT_MDC -> Trace.currentId();
      case OTEL -> Context.current().get(Otel.ID);
      case TTL -> Ttl.ID.get();
    };
  }

  private static final class Otel {
    static final ContextKey<String> ID = ContextKey.named("id");
  }

  private static final class Ttl {
    static final ThreadLocal<String> ID = new TransmittableThreadLocal<>();
  }
}
