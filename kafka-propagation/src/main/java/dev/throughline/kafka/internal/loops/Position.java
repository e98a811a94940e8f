package dev.throughline.kafka.internal.loops;

import static java.util.Objects.requireNonNull;

import dev.throughline.Hop;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** How far a loop has come. It finds a record's hop by counting, which costs less than a map. */
final class Position {
  final Poll poll;
  private final Map<TopicPartition, ? extends PolledPartition<?, ?>> partitions;
  private @Nullable PolledPartition<?, ?> partition;
  private int index;

  /** Begins a loop over these partitions. */
  Position(Poll poll, Map<TopicPartition, ? extends PolledPartition<?, ?>> partitions) {
    this.poll = poll;
    this.partitions = partitions;
    poll.loops().beforeLoop(poll);
  }

  /** Begins a loop over one partition. */
  Position(Poll poll, PolledPartition<?, ?> partition) {
    this(poll, Map.of());
    this.partition = partition;
  }

  /** As {@link #inContext}, unless a framework calls, whose action may serve other records. */
  <R extends ConsumerRecord<?, ?>> Consumer<? super R> inContextIfHandler(
      Consumer<? super R> action) {
    LoopOwner owner = poll.caller();
    return poll.loops().advice.admit(owner, owner.isApplications())
        ? this.<R>inContext(action)
        : action;
  }

  /** Runs each record's action as its whole hop, so an exception leaves nothing behind. */
  <R extends ConsumerRecord<?, ?>> Consumer<R> inContext(Consumer<? super R> action) {
    requireNonNull(action, "action");
    return record -> hopOf(record).run(() -> action.accept(record));
  }

  @SuppressWarnings("ReferenceEquality")
  Hop hopOf(ConsumerRecord<?, ?> record) {
    Hop hop = partition == null ? null : partition.hopAt(index, record);
    if (hop == null) {
      var found = partitions.get(new TopicPartition(record.topic(), record.partition()));
      if (found != null && found != partition) {
        partition = found;
        index = 0;
        hop = found.hopAt(0, record);
      }
    }
    index++;
    // Another interceptor may iterate in an order of its own, which gives the same id.
    return hop != null ? hop : Poll.receive(poll.propagator(), record);
  }
}
