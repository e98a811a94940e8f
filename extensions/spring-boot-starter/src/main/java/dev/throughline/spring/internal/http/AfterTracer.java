package dev.throughline.spring.internal.http;

import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import org.springframework.http.HttpRequest;
import org.springframework.http.client.observation.ClientRequestObservationContext;

/**
 * Writes our headers again once a tracer has set its own, which may replace them. A tracer does so
 * when the observation starts, and the scope opens after that, whatever the order of handlers.
 */
public final class AfterTracer implements ObservationHandler<ClientRequestObservationContext> {
  /** The request's attribute that holds its {@link PendingHeaders}. */
  static final String PENDING = "dev.throughline.headers";

  public AfterTracer() {}

  @Override
  public boolean supportsContext(Observation.Context context) {
    return context instanceof ClientRequestObservationContext;
  }

  @Override
  public void onScopeOpened(ClientRequestObservationContext context) {
    HttpRequest request = context.getCarrier();
    if (request != null && request.getAttributes().remove(PENDING) instanceof PendingHeaders ours) {
      ours.settle();
    }
  }
}
