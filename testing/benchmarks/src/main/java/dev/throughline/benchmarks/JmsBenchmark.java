package dev.throughline.benchmarks;

import jakarta.jms.Connection;
import jakarta.jms.JMSException;
import jakarta.jms.MessageProducer;
import jakarta.jms.Queue;
import jakarta.jms.Session;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.activemq.ActiveMQConnectionFactory;
import org.apache.activemq.broker.BrokerService;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A new request, its one send and the listener, through ActiveMQ Classic inside this JVM. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class JmsBenchmark {
  private static final int BATCH = 100;

  @Param({"BARE", "THROUGHLINE", "BRAVE"})
  public Library library;

  private final BrokerService broker = new BrokerService();
  private final Semaphore delivered = new Semaphore(0);
  private Propagation propagation;
  private Connection connection;
  private Session session;
  private MessageProducer producer;
  private volatile @Nullable String seen;

  public JmsBenchmark() {}

  @Setup
  public void setUp() throws Exception {
    broker.setPersistent(false);
    broker.setUseJmx(false);
    broker.start();
    propagation = library.create();
    connection =
        propagation
            .jms(new ActiveMQConnectionFactory(broker.getVmConnectorURI() + "?create=false"))
            .createConnection();
    session = connection.createSession(false, Session.AUTO_ACKNOWLEDGE);
    Queue queue = session.createQueue("mail");
    producer = session.createProducer(queue);
    connection
        .createSession(false, Session.AUTO_ACKNOWLEDGE)
        .createConsumer(queue)
        .setMessageListener(
            message -> {
              seen = propagation.read();
              delivered.release();
            });
    connection.start();
    propagation.check(this::send, () -> await(1));
  }

  @TearDown
  public void tearDown() throws Exception {
    connection.close();
    broker.stop();
  }

  @Benchmark
  @OperationsPerInvocation(BATCH)
  public @Nullable String hop() throws Exception {
    for (int i = 0; i < BATCH; i++) {
      try (AutoCloseable request = propagation.beginRequest()) {
        send();
      }
    }
    return await(BATCH);
  }

  private void send() throws JMSException {
    producer.send(session.createTextMessage("mail"));
  }

  private @Nullable String await(int count) throws InterruptedException {
    if (!delivered.tryAcquire(count, 30, TimeUnit.SECONDS)) {
      throw new IllegalStateException("Not every message arrived");
    }
    return seen;
  }
}
