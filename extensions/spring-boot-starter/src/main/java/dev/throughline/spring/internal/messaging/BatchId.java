package dev.throughline.spring.internal.messaging;

import dev.throughline.Carrier;
import dev.throughline.Propagator;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.internal.foreign.Stacks;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.amqp.core.Correlation;
import org.springframework.amqp.core.Message;
import org.springframework.amqp.core.MessageBuilder;
import org.springframework.amqp.core.MessagePostProcessor;
import org.springframework.amqp.core.MessageProperties;
import org.springframework.amqp.rabbit.core.BatchingRabbitTemplate;

/**
 * Gives what a {@link BatchingRabbitTemplate} held back an id of its own. It leaves on the thread
 * of whoever fills or flushes the batch, and that may be any request.
 */
final class BatchId implements MessagePostProcessor {
  private static final BatchId INSTANCE = new BatchId();
  private static final AtomicBoolean WARNED = new AtomicBoolean();

  /** Only asked for the settings in use, which it knows without reading them again. */
  private final Propagator<?> settings = Propagator.of("rabbitmq", Carrier.forMap());

  private BatchId() {}

  static void addTo(BatchingRabbitTemplate template) {
    template.removeBeforePublishPostProcessor(INSTANCE);
    template.addBeforePublishPostProcessors(INSTANCE);
  }

  @Override
  public Message postProcessMessage(
      Message message, @Nullable Correlation correlation, String exchange, String routingKey) {
    return settings.config().excludes(exchange.isEmpty() ? routingKey : exchange)
        ? message
        : postProcessMessage(message, correlation);
  }

  /** A message with correlation data is never held back. */
  @Override
  public Message postProcessMessage(Message message, @Nullable Correlation correlation) {
    return correlation == null ? postProcessMessage(message) : message;
  }

  @Override
  public Message postProcessMessage(Message message) {
    String header = settings.config().header();
    List<String> further = settings.config().alsoWrite();
    Predicate<String> holdsId =
        name -> header.equalsIgnoreCase(name) || further.stream().anyMatch(name::equalsIgnoreCase);
    Set<String> names = message.getMessageProperties().getHeaders().keySet();
    boolean isAlone = !names.contains(MessageProperties.SPRING_BATCH_FORMAT);
    if (isAlone && (names.stream().anyMatch(holdsId) || !wasHeldBack())) {
      return message;
    }
    if (!WARNED.getAndSet(true)) {
      LoggerFactory.getLogger("dev.throughline")
          .warn(
              "Messages that a BatchingRabbitTemplate holds back get new ids, since a batch has one"
                  + " set of headers. Send with a plain RabbitTemplate to keep each request's id");
    }
    // A copy, since the properties are the application's, and it may send them again.
    Message copy =
        MessageBuilder.withBody(message.getBody())
            .copyProperties(message.getMessageProperties())
            .build();
    MessageProperties properties = copy.getMessageProperties();
    properties.getHeaders().keySet().removeIf(holdsId);
    properties.setHeader(header, TraceContext.empty().call(BatchId::newId));
    return copy;
  }

  private static String newId() {
    return Trace.callWithId(() -> Trace.requireId());
  }

  /** A batch of one looks like a request of {@code sendAndReceive}, which passes the batch by. */
  private static boolean wasHeldBack() {
    String template = BatchingRabbitTemplate.class.getName();
    return Stacks.has(frame -> frame.getClassName().equals(template), true);
  }
}
