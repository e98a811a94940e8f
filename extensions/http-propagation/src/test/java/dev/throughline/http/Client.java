package dev.throughline.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.throughline.TraceConfig;
import dev.throughline.fixtures.Seen;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import okhttp3.Call;
import okhttp3.Callback;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.apache.hc.client5.http.async.methods.SimpleHttpResponse;
import org.apache.hc.client5.http.async.methods.SimpleRequestBuilder;
import org.apache.hc.client5.http.classic.methods.HttpGet;
import org.apache.hc.client5.http.impl.async.HttpAsyncClients;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.core5.concurrent.FutureCallback;

/**
 * Each way to make a GET that follows redirects. It returns the id that the result was handled
 * under.
 */
enum Client {
  JDK,
  JDK_ASYNC,
  OKHTTP,
  OKHTTP_ASYNC,
  APACHE,
  APACHE_ASYNC;

  private static final HttpClient JDK_CLIENT =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .followRedirects(HttpClient.Redirect.NORMAL)
          .build();
  private static final OkHttpClient OK_CLIENT = new OkHttpClient();

  @CanIgnoreReturnValue
  String get(TraceConfig config, URI uri, Map<String, String> headers) throws Exception {
    return switch (this) {
      case JDK, JDK_ASYNC -> jdk(HttpTrace.wrap(JDK_CLIENT, config), uri, headers);
      case OKHTTP, OKHTTP_ASYNC -> okHttp(OkHttpTrace.wrap(OK_CLIENT, config), uri, headers);
      case APACHE -> apache(config, uri, headers);
      case APACHE_ASYNC -> apacheAsync(config, uri, headers);
    };
  }

  private String jdk(HttpClient client, URI uri, Map<String, String> headers) throws Exception {
    HttpRequest.Builder request = HttpRequest.newBuilder(uri);
    headers.forEach(request::header);
    if (this == JDK) {
      client.send(request.build(), HttpResponse.BodyHandlers.discarding());
      return Seen.id();
    }
    return client
        .sendAsync(request.build(), HttpResponse.BodyHandlers.discarding())
        .thenApply(response -> Seen.id())
        .get();
  }

  private String okHttp(Call.Factory calls, URI uri, Map<String, String> headers) throws Exception {
    Request.Builder request = new Request.Builder().url(uri.toString());
    headers.forEach(request::header);
    Call call = calls.newCall(request.build());
    if (this == OKHTTP) {
      call.execute().close();
      return Seen.id();
    }
    CompletableFuture<String> seen = new CompletableFuture<>();
    call.enqueue(
        new Callback() {
          @Override
          public void onResponse(Call called, Response response) {
            response.close();
            seen.complete(called.equals(call) ? Seen.id() : "another call");
          }

          @Override
          public void onFailure(Call called, IOException failure) {
            seen.completeExceptionally(failure);
          }
        });
    return seen.get();
  }

  private static String apache(TraceConfig config, URI uri, Map<String, String> headers)
      throws IOException {
    HttpGet request = new HttpGet(uri);
    headers.forEach(request::addHeader);
    try (var client = ApacheHttpTrace.install(HttpClients.custom(), config).build()) {
      String seen = client.execute(request, response -> Seen.id());
      assertThat(request.getHeaders()).as("the caller's request").hasSize(headers.size());
      return seen;
    }
  }

  private static String apacheAsync(TraceConfig config, URI uri, Map<String, String> headers)
      throws Exception {
    SimpleRequestBuilder request = SimpleRequestBuilder.get(uri);
    headers.forEach(request::addHeader);
    CompletableFuture<String> seen = new CompletableFuture<>();
    var client = ApacheHttpTrace.install(HttpAsyncClients.custom(), config).build();
    try {
      client.start();
      client
          .execute(
              request.build(),
              new FutureCallback<SimpleHttpResponse>() {
                @Override
                public void completed(SimpleHttpResponse response) {
                  seen.complete(Seen.id());
                }

                @Override
                public void failed(Exception failure) {
                  seen.completeExceptionally(failure);
                }

                @Override
                public void cancelled() {
                  seen.cancel(false);
                }
              })
          .get();
      return seen.get();
    } finally {
      client.close(org.apache.hc.core5.io.CloseMode.IMMEDIATE);
    }
  }
}
