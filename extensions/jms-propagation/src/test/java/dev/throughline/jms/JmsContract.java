package dev.throughline.jms;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.fixtures.RefusalContract;
import dev.throughline.internal.diagnostics.Traffic;
import dev.throughline.testing.CarrierContract;
import jakarta.jms.BytesMessage;
import jakarta.jms.CompletionListener;
import jakarta.jms.Connection;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSContext;
import jakarta.jms.JMSProducer;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.MessageProducer;
import jakarta.jms.Queue;
import jakarta.jms.Session;
import jakarta.jms.XAConnection;
import jakarta.jms.XASession;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;
import org.apache.activemq.artemis.core.transaction.impl.XidImpl;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What holds on every provider. */
abstract class JmsContract extends CarrierContract {
  private static final String ID = "x_request_id";
  private final Provider provider;
  private Connection connection;
  private Session peer;
  private Queue queue;
  private MessageConsumer arrivals;

  JmsContract(Provider provider) {
    this.provider = provider;
  }

  @BeforeEach
  void connect() throws Exception {
    connection = provider.plain().createConnection();
    connection.start();
    peer = connection.createSession(false, Session.AUTO_ACKNOWLEDGE);
    queue = peer.createQueue("q" + UUID.randomUUID());
  }

  @AfterEach
  void disconnect() throws Exception {
    connection.close();
  }

  @Override
  protected void receive(TraceConfig config, Map<String, String> headers, Runnable handler)
      throws Exception {
    Queue inbox = peer.createQueue("in" + UUID.randomUUID());
    peer.createProducer(inbox).send(message(headers));
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    try (Connection ours = JmsTrace.wrap(provider.plain(), config).createConnection()) {
      ours.createSession(false, Session.AUTO_ACKNOWLEDGE)
          .createConsumer(inbox)
          .setMessageListener(
              message -> {
                handler.run();
                done.complete(true);
              });
      ours.start();
      done.get(30, SECONDS);
    }
  }

  @Override
  protected List<Map.Entry<String, String>> send(TraceConfig config, Map<String, String> headers)
      throws Exception {
    try (Connection ours = JmsTrace.wrap(provider.plain(), config).createConnection()) {
      ours.createSession(false, Session.AUTO_ACKNOWLEDGE)
          .createProducer(queue)
          .send(message(headers));
    }
    Message arrived = next();
    List<Map.Entry<String, String>> all = new ArrayList<>();
    for (Enumeration<?> names = arrived.getPropertyNames(); names.hasMoreElements(); ) {
      String name = names.nextElement().toString();
      all.add(Map.entry(name.replace('_', '-'), String.valueOf(arrived.getObjectProperty(name))));
    }
    return all;
  }

  @Test
  void whatAnEdgeRefusedDoesNotLeave() throws Exception {
    RefusalContract.check(headers -> send(RefusalContract.EDGE, headers));
  }

  @Test
  void everyKindOfBodyArrivesAsItDoesWithoutUs() throws Exception {
    for (boolean withUs : List.of(false, true)) {
      try (JMSContext context = (withUs ? wrapped() : provider.plain()).createContext()) {
        JMSProducer producer = context.createProducer().setProperty("own", 7).setJMSType("t");
        Trace.runWithId("A", () -> producer.send(queue, "text").send(queue, new byte[] {1, 2}));
        Trace.runWithId(
            "B", () -> producer.send(queue, Map.<String, Object>of("k", 1)).send(queue, 5));
        assertThat(producer.getPropertyNames()).containsExactly("own");
      }
      List<Object> bodies = List.of("text", new byte[] {1, 2}, Map.of("k", 1), 5);
      for (int i = 0; i < bodies.size(); i++) {
        Message message = next();
        assertThat(message.getStringProperty(ID)).isEqualTo(!withUs ? null : i < 2 ? "A" : "B");
        assertThat(message.getJMSType()).isEqualTo("t");
        assertThat(message.getIntProperty("own")).isEqualTo(7);
        assertThat(message.getBody(Object.class)).isEqualTo(bodies.get(i));
      }
    }
  }

  @Test
  void aMessageSentAgainHasTheNewSendersIdAndFieldsOnly() throws Exception {
    TraceConfig config = TraceConfig.builder().fields("tenant").build();
    try (JMSContext context = JmsTrace.wrap(provider.plain(), config).createContext()) {
      BytesMessage message = context.createBytesMessage();
      message.writeBytes(new byte[] {1, 2});
      try (Scope a = Trace.open("A")) {
        Trace.put("tenant", "a");
        context.createProducer().send(queue, message);
      }
      Trace.runWithId("B", () -> context.createProducer().send(queue, message));
    }
    assertThat(next().getStringProperty("baggage")).isEqualTo("tenant=a");
    Message second = next();
    assertThat(second.getStringProperty(ID)).isEqualTo("B");
    assertThat(second.getStringProperty("baggage")).isNull();
    assertThat(second.getBody(byte[].class)).containsExactly(1, 2);
  }

  @Test
  void anExcludedQueueGetsNoIdEvenOnAMessageSentBefore() throws Exception {
    TraceConfig config = TraceConfig.from(Map.of("throughline.exclude", queue.getQueueName()));
    try (JMSContext context = JmsTrace.wrap(provider.plain(), config).createContext();
        Scope a = Trace.open("A")) {
      Message message = context.createMessage();
      context.createProducer().send(context.createQueue("other"), message);
      assertThat(message.getStringProperty(ID)).isEqualTo("A");
      context.createProducer().send(queue, message);
    }
    assertThat(next().getStringProperty(ID)).isNull();
  }

  @Test
  void aReceivedBytesMessageIsForwardedWholeWithItsOwnId() throws Exception {
    try (JMSContext context = wrapped().createContext()) {
      Trace.runWithId("A", () -> context.createProducer().send(queue, new byte[] {1, 2, 3}));
      Message received = next();
      Trace.runWithId("B", () -> context.createProducer().send(queue, received));
    }
    Message forwarded = next();
    assertThat(forwarded.getStringProperty(ID)).isEqualTo("A");
    assertThat(forwarded.getBody(byte[].class)).containsExactly(1, 2, 3);
  }

  @Test
  void redeliveriesAndTheDeadLetterKeepTheIdThatWasCommitted() throws Exception {
    MessageConsumer dead = peer.createConsumer(peer.createQueue(provider.deadLetters()));
    BlockingQueue<String> seen = new LinkedBlockingQueue<>();
    try (JMSContext context = wrapped().createContext(JMSContext.SESSION_TRANSACTED)) {
      Trace.runWithId("undone", () -> context.createProducer().send(queue, "x"));
      context.rollback();
      Trace.runWithId("A", () -> context.createProducer().send(queue, "x"));
      context.commit();
      context
          .createConsumer(queue)
          .setMessageListener(
              message -> {
                seen.add(Trace.requireId());
                context.rollback();
              });
      try (Scope scope = JmsTrace.open(dead.receive(30_000))) {
        assertThat(Trace.currentId()).isEqualTo("A");
      }
    }
    assertThat(seen).containsExactly("A", "A");
  }

  @Test
  void anXaTransactionCarriesTheIdAndCountsItOnce() throws Exception {
    long before = Traffic.of("jms").inRequest.sum();
    try (XAConnection ours = JmsTrace.wrapXa(JmsTrace.wrapXa(provider.xa())).createXAConnection();
        Scope a = Trace.open("A")) {
      XASession session = ours.createXASession();
      Xid xid = new XidImpl(new byte[] {1}, 1, new byte[] {2});
      session.getXAResource().start(xid, XAResource.TMNOFLAGS);
      session.getSession().createProducer(null).send(queue, session.createMessage());
      session.getXAResource().end(xid, XAResource.TMSUCCESS);
      session.getXAResource().commit(xid, true);
    }
    assertThat(next().getStringProperty(ID)).isEqualTo("A");
    assertThat(Traffic.of("jms").inRequest.sum() - before).isEqualTo(1);
  }

  @Test
  void otherLibrariesSpellingsAreRead() throws Exception {
    for (String name : List.of("x__dash__request__dash__id", "X_HYPHEN_Request_HYPHEN_ID")) {
      peer.createProducer(queue).send(message(Map.of(name, "A")));
      try (Scope scope = JmsTrace.open(next())) {
        assertThat(Trace.currentId()).isEqualTo("A");
      }
    }
  }

  /** For the providers that send asynchronously. */
  void checkCompletionListeners() throws Exception {
    BlockingQueue<String> seen = new LinkedBlockingQueue<>();
    CompletionListener listener =
        new CompletionListener() {
          @Override
          public void onCompletion(Message message) {
            seen.add(String.valueOf(Trace.currentId()));
          }

          @Override
          public void onException(Message message, Exception exception) {
            seen.add(exception.toString());
          }
        };
    try (JMSContext context = wrapped().createContext()) {
      JMSProducer producer = context.createProducer().setAsync(listener);
      for (String id : List.of("A", "B")) {
        Trace.runWithId(id, () -> producer.send(queue, "x"));
        assertThat(seen.poll(30, SECONDS)).isEqualTo(id);
      }
      assertThat(producer.getAsync()).isSameAs(listener);
    }
    try (Connection ours = wrapped().createConnection();
        Scope c = Trace.open("C")) {
      MessageProducer producer = ours.createSession().createProducer(queue);
      producer.send(peer.createMessage(), listener);
      assertThat(seen.poll(30, SECONDS)).isEqualTo("C");
    }
  }

  private ConnectionFactory wrapped() {
    return JmsTrace.wrap(provider.plain());
  }

  private Message message(Map<String, String> headers) throws Exception {
    Message message = peer.createMessage();
    for (Map.Entry<String, String> header : headers.entrySet()) {
      message.setStringProperty(header.getKey().replace('-', '_'), header.getValue());
    }
    return message;
  }

  private Message next() throws Exception {
    if (arrivals == null) {
      arrivals = peer.createConsumer(queue);
    }
    return arrivals.receive(30_000);
  }
}
