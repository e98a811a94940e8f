package dev.throughline.kafka.internal.streams;

import dev.throughline.Propagator;
import dev.throughline.TraceContext;
import java.lang.StackWalker.StackFrame;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.header.Headers;

/**
 * Tells which of one producer's records are Kafka Streams' own doing. Streams says nothing of that
 * to a producer, so it is read from the stack. It needs no class of Streams.
 */
public final class StreamsOutput {
  private static final String INTERNALS = "org.apache.kafka.streams.processor.internals.";
  private static final int MAX_TOPICS = 4096;

  private enum Sender {
    APPLICATION,
    SINK,
    STORE
  }

  private final Map<String, Sender> senders = new ConcurrentHashMap<>();

  /** Whether the record being sent is a store's, which must be restored just as it was written. */
  public boolean isChangelog(String topic) {
    return topic.endsWith("-changelog") && senderTo(topic) == Sender.STORE;
  }

  /** Under distrust, removes a peer's id that Streams has copied past every processor. */
  public void removeRefusedId(
      String topic, Headers headers, TraceContext context, Propagator<Headers> propagator) {
    if (context.id() == null
        && !propagator.config().trustInbound()
        && senderTo(topic) == Sender.SINK) {
      ForeignIds.removeFrom(headers, propagator);
    }
  }

  /** One producer's sends to one topic are all of a kind, so each topic costs one look. */
  private Sender senderTo(String topic) {
    Sender sender = senders.get(topic);
    if (sender == null) {
      sender = lookAtStack();
      if (senders.size() < MAX_TOPICS) {
        senders.put(topic, sender);
      }
    }
    return sender;
  }

  private static Sender lookAtStack() {
    String collector = INTERNALS + "RecordCollectorImpl";
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .map(StackFrame::getClassName)
                    .dropWhile(name -> !name.equals(collector))
                    .dropWhile(collector::equals)
                    .findFirst()
                    .map(name -> name.equals(INTERNALS + "SinkNode") ? Sender.SINK : Sender.STORE)
                    .orElse(Sender.APPLICATION));
  }
}
