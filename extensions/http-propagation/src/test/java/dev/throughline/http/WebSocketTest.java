package dev.throughline.http;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Diagnostics;
import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.fixtures.Seen;
import dev.throughline.http.Site.Container;
import jakarta.websocket.CloseReason;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.Endpoint;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.MessageHandler;
import jakarta.websocket.OnMessage;
import jakarta.websocket.OnOpen;
import jakarta.websocket.Session;
import jakarta.websocket.server.ServerContainer;
import jakarta.websocket.server.ServerEndpoint;
import jakarta.websocket.server.ServerEndpointConfig;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.MDC;

/** Public, because the containers make its endpoints. */
@ParameterizedClass
@CsvSource({"TOMCAT, false", "TOMCAT, true", "JETTY, false", "JETTY, true"})
public class WebSocketTest {
  private static final String NEW_ID = "[-0-9a-f]{36}";
  private static final HttpClient CLIENT = HttpClient.newHttpClient();
  private static volatile Seen seen;

  private final Site site;

  WebSocketTest(Container container, boolean behindFilter) throws Exception {
    site =
        Site.start(
            container,
            context -> {
              if (behindFilter) {
                new TraceServletFilter().register(context);
              }
              Site.serve(context, (request, response) -> response.sendError(404));
              ServerContainer sockets =
                  (ServerContainer) context.getAttribute(ServerContainer.class.getName());
              try {
                sockets.addEndpoint(
                    ServerEndpointConfig.Builder.create(Plain.class, "/plain")
                        .configurator(new TraceEndpointConfigurator())
                        .build());
                sockets.addEndpoint(Annotated.class);
              } catch (DeploymentException e) {
                throw new AssertionError(e);
              }
            });
  }

  @BeforeEach
  void forgetEarlierConnections() {
    seen = new Seen();
  }

  @AfterEach
  void stop() {
    site.close();
  }

  private WebSocket connect(String path, String id) {
    return CLIENT
        .newWebSocketBuilder()
        .header("x-request-id", id)
        .buildAsync(
            URI.create("ws://" + Site.HOST + ":" + site.port() + path + "?user-" + id),
            new WebSocket.Listener() {})
        .join();
  }

  private static void note(String what) {
    seen.at(
        what
            + " "
            + MDC.get("connectionId")
            + " "
            + Trace.get("userId")
            + " "
            + Trace.get("ofOneMessage"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"/plain", "/annotated"})
  void eachMessageHasItsOwnIdAndItsConnectionsFields(String path) throws Exception {
    long lost = Diagnostics.counts().getOrDefault("websocket.received.without-id", 0L);
    Map<String, WebSocket> sockets = Map.of("A", connect(path, "A"), "B", connect(path, "B"));
    assertThat(seen.take(2))
        .containsExactlyInAnyOrder("open A user-A null=A", "open B user-B null=B");
    List<String> notes = new ArrayList<>();
    for (String id : List.of("A", "B", "A", "B")) {
      sockets.get(id).sendText("hello", true).join();
      notes.addAll(seen.take(1));
      assertThat(notes)
          .last()
          .asString()
          .matches("hello " + id + " user-" + id + " null=" + NEW_ID);
    }
    assertThat(notes).doesNotHaveDuplicates();
    assertThat(Diagnostics.counts()).containsEntry("websocket.received.without-id", lost);
    sockets.values().forEach(WebSocket::abort);
  }

  @Test
  void errorAndCloseRunUnderTheHandshakesIdWithTheSessionThatOpened() throws Exception {
    WebSocket socket = connect("/plain", "A");
    socket.sendText("throw", true).join();
    assertThat(seen.take(3).get(2)).isEqualTo("error A user-A null=A");
    socket.abort();
    await().until(() -> seen.all().contains("close true A user-A null=A"));
  }

  @Test
  void thePartsOfAMessageShareItsId() throws Exception {
    WebSocket socket = connect("/plain", "A");
    seen.take(1);
    List<String> notes = new ArrayList<>();
    for (boolean last : List.of(false, true, true)) {
      socket.sendBinary(ByteBuffer.allocate(1), last).join();
      notes.addAll(seen.take(1));
    }
    assertThat(notes).allMatch(note -> note.matches("part A user-A null=" + NEW_ID));
    assertThat(notes.get(0)).isEqualTo(notes.get(1)).isNotEqualTo(notes.get(2));
    socket.abort();
  }

  /** An endpoint that knows nothing of us. */
  public static final class Plain extends Endpoint {
    private final Seen own = seen;
    private Session opened;

    @Override
    public void onOpen(Session session, EndpointConfig config) {
      opened = session;
      Trace.put("userId", session.getQueryString());
      session.addMessageHandler(
          new MessageHandler.Whole<String>() {
            @Override
            public void onMessage(String text) {
              note(text);
              Trace.put("ofOneMessage", "leaked");
              if (text.equals("throw")) {
                throw new ArithmeticException();
              }
            }
          });
      MessageHandler.Partial<ByteBuffer> replaced = (part, last) -> note("removed");
      session.addMessageHandler(ByteBuffer.class, replaced);
      session.removeMessageHandler(replaced);
      session.addMessageHandler(ByteBuffer.class, (part, last) -> note("part"));
      note("open");
    }

    @Override
    public void onError(Session session, Throwable failure) {
      if (own == seen) {
        note("error");
      }
    }

    @Override
    public void onClose(Session session, CloseReason reason) {
      if (own == seen) {
        note("close " + session.equals(opened));
      }
    }
  }

  /** An endpoint that opens its own scopes. */
  @ServerEndpoint(value = "/annotated", configurator = TraceEndpointConfigurator.class)
  public static final class Annotated {
    @OnOpen
    public void open(Session session) {
      try (Scope scope = WebSocketTrace.connection(session)) {
        Trace.put("userId", session.getQueryString());
        note("open");
      }
    }

    @OnMessage
    public void message(String text, Session session) {
      try (Scope scope = WebSocketTrace.message(session)) {
        note(text);
        Trace.put("ofOneMessage", "leaked");
      }
    }
  }
}
