package dev.throughline.kafka.internal.streams;

import dev.throughline.Propagator;
import dev.throughline.TraceContext;
import dev.throughline.internal.foreign.Stacks;
import dev.throughline.kafka.internal.foreign.KafkaNames;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.header.Headers;

/**
 * Tells which of one producer's records are Kafka Streams' own doing. Streams says nothing of that
 * to a producer, so it is read from the stack. It needs no class of Streams.
 */
public final class StreamsOutput {
  private static final int MAX_TOPICS = 4096;

  private enum Sender {
    APPLICATION,
    SINK,
    STORE,
    /** A sink or a store. */
    STREAMS
  }

  private final Map<String, Sender> senders = new ConcurrentHashMap<>();

  /** Whether the record being sent is a store's, which must be restored just as it was written. */
  public boolean isChangelog(String topic) {
    return topic.endsWith("-changelog") && isFrom(Sender.STORE, topic);
  }

  /** Whether a topology is sending, whose late results have no id whatever the user does. */
  public boolean isSink(String topic) {
    return isFrom(Sender.SINK, topic);
  }

  /** Under distrust, removes a peer's id that Streams has copied past every processor. */
  public void removeRefusedId(
      String topic, Headers headers, TraceContext context, Propagator<Headers> propagator) {
    if (context.id() == null && !propagator.config().trustInbound() && isFrom(Sender.SINK, topic)) {
      ForeignIds.removeFrom(headers, propagator);
    }
  }

  /** One producer's sends to one topic are all of a kind, so each topic costs one look. */
  private boolean isFrom(Sender wanted, String topic) {
    Sender sender = senders.get(topic);
    if (sender == null) {
      sender = lookAtStack();
      if (senders.size() < MAX_TOPICS) {
        senders.put(topic, sender);
      }
    }
    return sender == wanted || sender == Sender.STREAMS;
  }

  private static Sender lookAtStack() {
    if (!KafkaNames.SENDERS.works()) {
      return Stacks.has(at -> at.getClassName().startsWith("org.apache.kafka.streams."), true)
          ? Sender.STREAMS
          : Sender.APPLICATION;
    }
    return Stacks.look(
        frames ->
            frames
                .dropWhile(at -> !KafkaNames.COLLECTOR.isAt(at))
                .dropWhile(KafkaNames.COLLECTOR::isAt)
                .findFirst()
                .map(at -> KafkaNames.SINK.isAt(at) ? Sender.SINK : Sender.STORE)
                .orElse(Sender.APPLICATION),
        Sender.STREAMS);
  }
}
