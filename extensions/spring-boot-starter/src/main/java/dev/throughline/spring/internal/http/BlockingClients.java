package dev.throughline.spring.internal.http;

import dev.throughline.Propagator;
import dev.throughline.http.internal.headers.Transports;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.internal.diagnostics.Traffic;
import java.util.List;
import org.springframework.http.HttpHeaders;
import org.springframework.http.StreamingHttpOutputMessage;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;

/** Makes {@code RestClient} and {@code RestTemplate} send the id, and still stream their bodies. */
public final class BlockingClients {
  private final Propagator<HttpHeaders> propagator = HttpHeadersCarrier.propagator();

  public BlockingClients() {}

  public void customize(RestClient.Builder builder) {
    Adapters.inUse(Transports.HTTP, "RestClient");
    builder.requestInitializer(this::initialize);
  }

  @SuppressWarnings("removal") // Reached only while Boot still has the builder.
  void customize(RestTemplate template) {
    Adapters.inUse(Transports.HTTP, "RestTemplate");
    ClientHttpRequestInterceptor lastWord =
        (request, body, next) -> {
          if (HttpHeadersCarrier.sendsTo(propagator, request.getURI())) {
            injectAgain(request.getHeaders());
          }
          return next.execute(request, body);
        };
    putLast(lastWord, template.getInterceptors());
    template
        .getClientHttpRequestInitializers()
        .add(
            request -> {
              if (!propagator.config().trustInbound()) {
                // Interceptors that were set since may copy what we refused.
                putLast(lastWord, template.getInterceptors());
              }
              initialize(request);
            });
  }

  /**
   * A template with interceptors buffers already, so one more costs nothing. Each request comes by
   * here before it reads the list, so only the first after a change of the application's writes.
   */
  @SuppressWarnings("ReferenceEquality")
  private static void putLast(
      ClientHttpRequestInterceptor ours, List<ClientHttpRequestInterceptor> all) {
    synchronized (ours) {
      if (!all.isEmpty() && all.get(all.size() - 1) != ours) {
        all.remove(ours);
        all.add(ours);
      }
    }
  }

  /** The initializer counts the call, unless an interceptor has since led it to a listed host. */
  private void injectAgain(HttpHeaders headers) {
    if (headers.getFirst(propagator.config().header()) == null) {
      propagator.inject(headers);
    } else {
      Traffic.runUncounted(() -> propagator.inject(headers));
    }
  }

  private void initialize(ClientHttpRequest request) {
    if (HttpHeadersCarrier.sendsTo(propagator, request.getURI())
        && !PendingHeaders.areIn(request.getHeaders())) {
      PendingHeaders pending = new PendingHeaders(propagator, request.getHeaders());
      // Our headers may be replaced with a copy of an untrusted peer's. Only a request that streams
      // is watched: no interceptor will meet the header without a value.
      pending.add(
          request instanceof StreamingHttpOutputMessage && !propagator.config().trustInbound());
      request.getAttributes().put(AfterTracer.PENDING, pending);
    }
  }
}
