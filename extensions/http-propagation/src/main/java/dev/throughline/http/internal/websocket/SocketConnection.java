package dev.throughline.http.internal.websocket;

import dev.throughline.Hop;
import dev.throughline.Propagator;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.internal.diagnostics.Traffic;
import jakarta.websocket.Session;
import java.util.List;
import java.util.Map;

/** One WebSocket connection: the context of its handshake, from which each message's is made. */
public final class SocketConnection {

  private static final String KEY = SocketConnection.class.getName();

  private final Propagator<Map<String, List<String>>> propagator;
  private final TraceContext context;
  private final String path;

  public SocketConnection(
      Propagator<Map<String, List<String>>> propagator, TraceContext handshake, String path) {
    this.propagator = propagator;
    this.context = handshake;
    this.path = path;
    handshake.run(() -> Trace.put("connectionId", handshake.id()));
  }

  /** Since WebSocket 2.1, each handshake has user properties of its own. */
  public void storeIn(Map<String, Object> userProperties) {
    userProperties.put(KEY, this);
  }

  public static SocketConnection of(Session session) {
    if (session.getUserProperties().get(KEY) instanceof SocketConnection connection) {
      return connection;
    }
    throw new IllegalStateException(
        "This endpoint's configurator must be a TraceEndpointConfigurator, whose modifyHandshake is called");
  }

  public TraceContext context() {
    return context;
  }

  public Hop newMessage() {
    Hop hop = Traffic.headerless(() -> propagator.receive(Map.of(), path));
    hop.putFields(TraceContext::fields, context);
    return hop;
  }
}
