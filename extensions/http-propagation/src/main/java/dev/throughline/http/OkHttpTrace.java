package dev.throughline.http;

import static java.util.Objects.requireNonNull;

import dev.throughline.Propagator;
import dev.throughline.Scope;
import dev.throughline.TraceConfig;
import dev.throughline.TraceContext;
import dev.throughline.http.internal.clients.Outgoing;
import dev.throughline.http.internal.headers.HeaderListsCarrier;
import dev.throughline.http.internal.headers.Transports;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.internal.forwarding.Forwarder;
import dev.throughline.internal.versions.Requirement;
import java.io.IOException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import okhttp3.Call;
import okhttp3.Callback;
import okhttp3.Headers;
import okhttp3.Interceptor;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;

/** Carries the id through OkHttp. */
public final class OkHttpTrace {
  private static final Requirement TYPED_TAGS =
      Requirement.probe("OkHttp", "3.11", () -> (BiFunction<Request, Class<?>, ?>) Request::tag);

  private OkHttpTrace() {}

  /**
   * Returns a factory of calls that send the id. Their interceptors and {@code enqueue} callbacks
   * run in the context that created the call. It shares the client's connections and threads.
   *
   * <p>It is no {@code OkHttpClient}, because a client has no hook on the caller's thread, and a
   * queued call is started by the thread of whichever call ended before it.
   *
   * @throws IllegalStateException if OkHttp is older than 3.11
   */
  public static Call.Factory wrap(OkHttpClient client) {
    return wrap(client, HeaderListsCarrier.propagator(Transports.HTTP, null));
  }

  /** As {@link #wrap(OkHttpClient)}, with the given settings. */
  public static Call.Factory wrap(OkHttpClient client, TraceConfig config) {
    return wrap(
        client, HeaderListsCarrier.propagator(Transports.HTTP, requireNonNull(config, "config")));
  }

  private static Call.Factory wrap(
      OkHttpClient client, Propagator<Map<String, List<String>>> propagator) {
    TYPED_TAGS.check("OkHttpTrace");
    Adapters.inUse(Transports.HTTP, "OkHttpTrace.wrap");
    OkHttpClient.Builder builder = client.newBuilder();
    builder.interceptors().add(0, OkHttpTrace::inCallersContext);
    // A network interceptor sees each redirect, and what it adds is not copied to the next.
    OkHttpClient traced = builder.addNetworkInterceptor(OkHttpTrace::stamp).build();
    return new Calls(traced, propagator);
  }

  private static Response inCallersContext(Interceptor.Chain chain) throws IOException {
    return outgoingOf(chain).context().call(() -> chain.proceed(chain.request()));
  }

  private static Response stamp(Interceptor.Chain chain) throws IOException {
    Request request = chain.request();
    Headers headers = request.headers();
    Map<String, String> ours =
        outgoingOf(chain).headersFor(request.url().host(), headers.toMultimap());
    for (Map.Entry<String, String> header : ours.entrySet()) {
      headers = with(headers, header.getKey(), header.getValue());
    }
    return chain.proceed(request.newBuilder().headers(headers).build());
  }

  /** Leaves one header of this name, in the spelling and place of the first. */
  private static Headers with(Headers headers, String name, String value) {
    if (headers.get(name) == null) {
      return headers.newBuilder().add(name, value).build();
    }
    try {
      Headers.Builder copy = new Headers.Builder();
      for (int i = 0; i < headers.size(); i++) {
        if (name.equalsIgnoreCase(headers.name(i))) {
          if (copy.get(name) == null) {
            copy.add(headers.name(i), value);
          }
        } else if (headers.value(i).chars().allMatch(c -> c >= ' ' && c <= '~')) {
          copy.add(headers.name(i), headers.value(i));
        } else {
          copy.addUnsafeNonAscii(headers.name(i), headers.value(i));
        }
      }
      return copy.build();
    } catch (IllegalArgumentException | NoSuchMethodError e) {
      // A header copied from a response may be one that this OkHttp refuses to add again.
      return headers.newBuilder().set(name, value).build();
    }
  }

  /** From the call's own request, which no interceptor can replace. */
  private static Outgoing outgoingOf(Interceptor.Chain chain) {
    return requireNonNull(chain.call().request().tag(Outgoing.class));
  }

  private record Calls(OkHttpClient client, Propagator<Map<String, List<String>>> propagator)
      implements Call.Factory {
    @Override
    public Call newCall(Request request) {
      Outgoing outgoing = new Outgoing(propagator);
      Call call = client.newCall(request.newBuilder().tag(Outgoing.class, outgoing).build());
      return new ContextCall(call, request, outgoing.context(), this).proxy;
    }
  }

  /** Behind a proxy, because Call gains methods between OkHttp's versions. */
  private static final class ContextCall extends Forwarder {
    private final Request request;
    private final TraceContext context;
    private final Call.Factory factory;
    private final Call proxy;

    ContextCall(Call call, Request request, TraceContext context, Call.Factory factory) {
      super(call);
      this.request = request;
      this.context = context;
      this.factory = factory;
      proxy = (Call) implementing(Call.class);
    }

    @Override
    protected @Nullable Object handle(Method method, @Nullable Object[] args) throws Throwable {
      return switch (method.getName()) {
        case "request" -> request;
        case "clone" -> factory.newCall(request);
        case "enqueue" -> {
          if (args[0] instanceof Callback callback) {
            args[0] = new ContextCallback(callback, proxy, context);
          }
          yield forward(method, args);
        }
        default -> forward(method, args);
      };
    }
  }

  private record ContextCallback(Callback callback, Call call, TraceContext context)
      implements Callback {
    @Override
    public void onResponse(Call unused, Response response) throws IOException {
      try (Scope scope = context.open()) {
        callback.onResponse(call, response);
      }
    }

    @Override
    public void onFailure(Call unused, IOException failure) {
      context.run(() -> callback.onFailure(call, failure));
    }
  }
}
