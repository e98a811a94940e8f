package dev.throughline.http;

import static java.util.Objects.requireNonNull;

import dev.throughline.Propagator;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.TraceContext;
import dev.throughline.http.internal.headers.HeaderListsCarrier;
import dev.throughline.http.internal.headers.Transports;
import dev.throughline.http.internal.websocket.ContextEndpoint;
import dev.throughline.http.internal.websocket.SocketConnection;
import dev.throughline.internal.diagnostics.Adapters;
import jakarta.websocket.Endpoint;
import jakarta.websocket.HandshakeResponse;
import jakarta.websocket.server.HandshakeRequest;
import jakarta.websocket.server.ServerEndpointConfig;
import java.util.List;
import java.util.Map;

/**
 * Gives a Jakarta WebSocket connection its handshake's id, and each inbound message an id of its
 * own. It is all that an {@link Endpoint} subclass needs; an annotated endpoint also opens the
 * scopes of {@link WebSocketTrace}. A subclass must call the methods that it overrides.
 */
public class TraceEndpointConfigurator extends ServerEndpointConfig.Configurator {
  private final Propagator<Map<String, List<String>>> propagator;

  /** Uses the {@linkplain TraceConfig#defaults default settings}. */
  public TraceEndpointConfigurator() {
    propagator = HeaderListsCarrier.propagator(Transports.WEBSOCKET, null);
    Adapters.inUse(Transports.WEBSOCKET, "TraceEndpointConfigurator");
  }

  /** Uses the given settings. */
  public TraceEndpointConfigurator(TraceConfig config) {
    propagator =
        HeaderListsCarrier.propagator(Transports.WEBSOCKET, requireNonNull(config, "config"));
    Adapters.inUse(Transports.WEBSOCKET, "TraceEndpointConfigurator");
  }

  /**
   * Takes the id that {@link TraceServletFilter} gave the handshake, or else reads and echoes it.
   */
  @Override
  public void modifyHandshake(
      ServerEndpointConfig config, HandshakeRequest request, HandshakeResponse response) {
    TraceContext handshake = Trace.current();
    if (handshake.id() == null) {
      handshake = propagator.extract(request.getHeaders());
      propagator.echo(handshake, response.getHeaders());
    }
    new SocketConnection(propagator, handshake, config.getPath())
        .storeIn(config.getUserProperties());
  }

  @Override
  @SuppressWarnings("unchecked") // Containers use the instance only as an Endpoint.
  public <T> T getEndpointInstance(Class<T> type) throws InstantiationException {
    T instance = newEndpoint(type);
    return instance instanceof Endpoint endpoint ? (T) new ContextEndpoint(endpoint) : instance;
  }

  /** Makes the application's endpoint, as the container would. Override this to make your own. */
  protected <T> T newEndpoint(Class<T> type) throws InstantiationException {
    return super.getEndpointInstance(type);
  }
}
