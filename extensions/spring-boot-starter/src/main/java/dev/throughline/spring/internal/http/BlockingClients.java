package dev.throughline.spring.internal.http;

import dev.throughline.Propagator;
import dev.throughline.http.internal.headers.Transports;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.internal.diagnostics.Traffic;
import org.springframework.http.HttpHeaders;
import org.springframework.http.StreamingHttpOutputMessage;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;

/** Makes {@code RestClient} and {@code RestTemplate} send the id, and still stream their bodies. */
public final class BlockingClients {
  private final Propagator<HttpHeaders> propagator = HttpHeadersCarrier.propagator();

  public BlockingClients() {}

  public void customize(RestClient.Builder builder) {
    Adapters.inUse(Transports.HTTP, "RestClient");
    builder.requestInitializer(request -> initialize(request, false));
  }

  @SuppressWarnings("removal") // Reached only while Boot still has the builder.
  void customize(RestTemplate template) {
    Adapters.inUse(Transports.HTTP, "RestTemplate");
    // A template replaces headers with the caller's, which may be a copy of an untrusted peer's.
    // Only a request that streams is watched: no interceptor will meet the header without a value.
    template
        .getClientHttpRequestInitializers()
        .add(
            request ->
                initialize(
                    request,
                    request instanceof StreamingHttpOutputMessage
                        && !propagator.config().trustInbound()));
    if (!template.getInterceptors().isEmpty()) {
      // It buffers already, so we can have the last word.
      template
          .getInterceptors()
          .add(
              (request, body, next) -> {
                if (HttpHeadersCarrier.sendsTo(propagator, request.getURI())) {
                  injectAgain(request.getHeaders());
                }
                return next.execute(request, body);
              });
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

  private void initialize(ClientHttpRequest request, boolean watch) {
    if (HttpHeadersCarrier.sendsTo(propagator, request.getURI())
        && !PendingHeaders.areIn(request.getHeaders())) {
      new PendingHeaders(propagator, request.getHeaders()).add(watch);
    }
  }
}
