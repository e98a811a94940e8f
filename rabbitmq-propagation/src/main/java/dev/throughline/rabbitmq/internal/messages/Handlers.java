package dev.throughline.rabbitmq.internal.messages;

import dev.throughline.Hop;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the application's handler of one delivery. */
public final class Handlers {
  // By name, because that class needs a client that may not be there.
  private static final Logger log = LoggerFactory.getLogger("dev.throughline.rabbitmq.RabbitTrace");

  /** A call of the handler. */
  public interface Delivery<E extends Exception> {
    void handle() throws E;
  }

  private Handlers() {}

  /** Runs it as the whole hop. What it throws is logged with the id, and passes through. */
  public static <E extends Exception> void run(Hop hop, Delivery<E> delivery) throws E {
    hop.call(
        () -> {
          try {
            delivery.handle();
            return hop;
          } catch (Throwable e) {
            // The client reports it too, but after our scope has closed, and so without the id.
            // The consumer may have left a scope of another id open.
            hop.context().run(() -> log.error("The consumer of a RabbitMQ message threw", e));
            throw e;
          }
        });
  }

  /** Fails the hop of a responder whose exception the client has kept to itself. */
  public static void responderThrew(Hop hop) {
    hop.context()
        .run(
            () ->
                log.error(
                    "The responder to a RabbitMQ message threw, and the request was discarded"));
    hop.end(Hop.Outcome.FAILED, null, null);
  }
}
