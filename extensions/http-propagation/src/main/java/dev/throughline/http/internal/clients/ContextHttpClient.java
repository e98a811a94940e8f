package dev.throughline.http.internal.clients;

import dev.throughline.Propagator;
import dev.throughline.Scope;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandler;
import java.net.http.HttpResponse.PushPromiseHandler;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sends each request with the id, and completes its future in the caller's context. */
public final class ContextHttpClient extends ForwardingHttpClient {
  private final Propagator<Map<String, List<String>>> propagator;
  private final HttpClient sender;

  /** The redirects that we follow in the client's place. */
  private final Redirect followed;

  public ContextHttpClient(HttpClient client, Propagator<Map<String, List<String>>> propagator) {
    super(client);
    this.propagator = propagator;
    followed =
        propagator.config().hosts().contains("*") ? Redirect.NEVER : client.followRedirects();
    sender = followed == Redirect.NEVER ? client : twinWithoutRedirects();
  }

  @Override
  List<HttpClient> clients() {
    return Stream.of(sender, original()).distinct().toList();
  }

  @Override
  public <T> HttpResponse<T> send(HttpRequest request, BodyHandler<T> handler)
      throws IOException, InterruptedException {
    Outgoing call = new Outgoing(propagator);
    Redirects<T> redirects = new Redirects<>(followed, request, handler);
    HttpResponse<T> response;
    do {
      response =
          redirects.received(
              sender.send(stamp(call, redirects.request()), inContext(call, redirects)));
    } while (response == null);
    return response;
  }

  @Override
  public <T> CompletableFuture<HttpResponse<T>> sendAsync(
      HttpRequest request, BodyHandler<T> handler) {
    return sendAsync(request, handler, null);
  }

  @Override
  public <T> CompletableFuture<HttpResponse<T>> sendAsync(
      HttpRequest request, BodyHandler<T> handler, @Nullable PushPromiseHandler<T> pushes) {
    CancellingFuture<HttpResponse<T>> result = new CancellingFuture<>();
    sendNext(new Outgoing(propagator), new Redirects<>(followed, request, handler), pushes, result);
    return result;
  }

  private <T> void sendNext(
      Outgoing call,
      Redirects<T> redirects,
      @Nullable PushPromiseHandler<T> pushes,
      CancellingFuture<HttpResponse<T>> result) {
    CompletableFuture<HttpResponse<T>> sent =
        sender.sendAsync(stamp(call, redirects.request()), inContext(call, redirects), pushes);
    result.cancels(sent);
    var unused =
        sent.whenComplete(
            (received, failure) -> {
              try (Scope scope = call.context().open()) {
                try {
                  if (failure != null) {
                    result.completeExceptionally(failure);
                    return;
                  }
                  HttpResponse<T> last = redirects.received(received);
                  if (last == null) {
                    sendNext(call, redirects, pushes, result);
                  } else {
                    result.complete(last);
                  }
                } catch (IOException | RuntimeException e) {
                  result.completeExceptionally(new CompletionException(e));
                }
              }
            });
  }

  private static <T> BodyHandler<T> inContext(Outgoing call, Redirects<T> redirects) {
    return response -> call.context().call(() -> redirects.apply(response));
  }

  private static HttpRequest stamp(Outgoing call, HttpRequest request) {
    Map<String, String> headers = call.headersFor(request.uri().getHost(), request.headers().map());
    if (headers.isEmpty()) {
      return request;
    }
    HttpRequest.Builder copy = HttpRequest.newBuilder(request, (name, value) -> true);
    headers.forEach(copy::setHeader);
    return copy.build();
  }
}
