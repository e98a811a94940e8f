package dev.throughline.http.internal.websocket;

import dev.throughline.TraceContext;
import jakarta.websocket.CloseReason;
import jakarta.websocket.Endpoint;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.Session;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs an endpoint's callbacks under its handshake's id. */
public final class ContextEndpoint extends Endpoint {
  private final Endpoint endpoint;

  // Tomcat takes a session's properties away before it reports some errors.
  private volatile @Nullable ContextSession opened;

  public ContextEndpoint(Endpoint endpoint) {
    this.endpoint = endpoint;
  }

  @Override
  public void onOpen(Session session, EndpointConfig config) {
    ContextSession ours = ContextSession.open(session);
    opened = ours;
    ours.context().run(() -> endpoint.onOpen(ours.proxy(), config));
  }

  @Override
  public void onError(Session session, Throwable failure) {
    call(session, seen -> endpoint.onError(seen, failure));
  }

  @Override
  public void onClose(Session session, CloseReason reason) {
    call(session, seen -> endpoint.onClose(seen, reason));
  }

  private void call(Session session, Consumer<Session> callback) {
    ContextSession ours = opened;
    if (ours == null) {
      TraceContext.empty().run(() -> callback.accept(session));
    } else {
      ours.context().run(() -> callback.accept(ours.proxy()));
    }
  }
}
