package dev.throughline.http;

import com.google.errorprone.annotations.MustBeClosed;
import dev.throughline.Scope;
import dev.throughline.http.internal.websocket.SocketConnection;
import jakarta.websocket.Session;

/**
 * Scopes for the methods of an annotated endpoint, which a container calls with no hook around
 * them. The endpoint needs {@link TraceEndpointConfigurator}.
 */
public final class WebSocketTrace {
  private WebSocketTrace() {}

  /**
   * Enters the handshake's context, for {@code @OnOpen}, {@code @OnError} and {@code @OnClose}.
   * Fields that are put here are on every later message.
   *
   * @throws IllegalStateException if the endpoint lacks the configurator
   */
  @MustBeClosed
  public static Scope connection(Session session) {
    return SocketConnection.of(session).context().open();
  }

  /**
   * Begins a request with a new id and the connection's fields, for {@code @OnMessage}.
   *
   * @throws IllegalStateException if the endpoint lacks the configurator
   */
  @MustBeClosed
  public static Scope message(Session session) {
    return SocketConnection.of(session).newMessage().open();
  }
}
