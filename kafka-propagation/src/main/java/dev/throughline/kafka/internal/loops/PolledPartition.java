package dev.throughline.kafka.internal.loops;

import dev.throughline.Hop;
import java.util.AbstractList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.RandomAccess;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * One partition's records, read-only. Only {@code iterator} and {@code forEach} set a context, so
 * each inherited method that would iterate goes to the original instead.
 */
final class PolledPartition<K, V> extends AbstractList<ConsumerRecord<K, V>>
    implements RandomAccess {
  private final List<ConsumerRecord<K, V>> records;
  private final Poll poll;

  // The whole partition's, of which this may be a part: each record, and its last loop's hop.
  private final Object[] all;
  private final @Nullable Hop[] hops;
  private final Tally tally;
  private final int first;

  PolledPartition(List<ConsumerRecord<K, V>> records, Poll poll) {
    this.records = records;
    this.poll = poll;
    // Not an iterator or a stream, which another interceptor would take for the application's loop.
    all = records.toArray();
    hops = new Hop[all.length];
    tally = new Tally(all);
    first = 0;
  }

  private PolledPartition(PolledPartition<K, V> whole, int from, int to) {
    records = whole.records.subList(from, to);
    poll = whole.poll;
    all = whole.all;
    hops = whole.hops;
    tally = whole.tally;
    first = whole.first + from;
  }

  /** Has the core remember each reading. The hops are let go, since their clocks start now. */
  void readAll() {
    boolean isCounted = !poll.loops().isReadAsHeaders();
    for (int at = 0; at < all.length; at++) {
      ConsumerRecord<?, ?> record = (ConsumerRecord<?, ?>) all[at];
      Hop unused =
          Poll.receive(poll.propagator(), record, isCounted && tally.isFirstAt(at, record));
    }
  }

  /** The hop for one more handling of this record, or null if another is at this index. */
  @Nullable Hop hopAt(int index, ConsumerRecord<?, ?> record) {
    int at = first + index;
    if (at >= all.length || all[at] != record) {
      return null;
    }
    Hop earlier = hops[at];
    hops[at] =
        earlier != null
            ? earlier.again()
            : Poll.receive(poll.propagator(), record, tally.isFirstAt(at, record));
    return hops[at];
  }

  @Override
  public Iterator<ConsumerRecord<K, V>> iterator() {
    return new Loop<>(records.iterator(), new Position(poll, this));
  }

  @Override
  public void forEach(Consumer<? super ConsumerRecord<K, V>> action) {
    records.forEach(new Position(poll, this).inContextIfHandler(action));
  }

  @Override
  public List<ConsumerRecord<K, V>> subList(int from, int to) {
    return new PolledPartition<>(this, from, to);
  }

  @Override
  public ConsumerRecord<K, V> get(int index) {
    return records.get(index);
  }

  @Override
  public int size() {
    return records.size();
  }

  @Override
  public Spliterator<ConsumerRecord<K, V>> spliterator() {
    return records.spliterator();
  }

  @Override
  public ListIterator<ConsumerRecord<K, V>> listIterator(int index) {
    return records.listIterator(index);
  }

  @Override
  public boolean contains(@Nullable Object record) {
    return records.contains(record);
  }

  @Override
  public Object[] toArray() {
    return records.toArray();
  }

  @Override
  public <T> T[] toArray(T[] array) {
    return records.toArray(array);
  }

  @Override
  public boolean addAll(Collection<? extends ConsumerRecord<K, V>> others) {
    return records.addAll(others);
  }

  @Override
  public boolean addAll(int index, Collection<? extends ConsumerRecord<K, V>> others) {
    return records.addAll(index, others);
  }

  @Override
  public void sort(@Nullable Comparator<? super ConsumerRecord<K, V>> order) {
    records.sort(order);
  }

  @Override
  public void replaceAll(UnaryOperator<ConsumerRecord<K, V>> operator) {
    records.replaceAll(operator);
  }

  @Override
  public void clear() {
    records.clear();
  }

  @Override
  public boolean containsAll(Collection<?> others) {
    return records.containsAll(
        others instanceof PolledPartition<?, ?> list ? list.records : others);
  }

  @Override
  public boolean remove(@Nullable Object record) {
    return records.remove(record);
  }

  @Override
  public boolean removeAll(Collection<?> others) {
    return records.removeAll(others);
  }

  @Override
  public boolean retainAll(Collection<?> others) {
    return records.retainAll(others);
  }

  @Override
  public boolean removeIf(Predicate<? super ConsumerRecord<K, V>> filter) {
    return records.removeIf(filter);
  }

  @Override
  @SuppressWarnings("UndefinedEquals") // A List defines it.
  public boolean equals(@Nullable Object other) {
    return records.equals(other instanceof PolledPartition<?, ?> list ? list.records : other);
  }

  @Override
  public int hashCode() {
    return records.hashCode();
  }

  @Override
  public String toString() {
    return records.toString();
  }
}
