package dev.throughline.kafka;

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
final class ContextList<K, V> extends AbstractList<ConsumerRecord<K, V>> implements RandomAccess {
  private final List<ConsumerRecord<K, V>> records;
  private final Batch batch;
  private final int first;

  ContextList(List<ConsumerRecord<K, V>> records, Batch batch, int first) {
    this.records = records;
    this.batch = batch;
    this.first = first;
  }

  @Override
  public Iterator<ConsumerRecord<K, V>> iterator() {
    return new ContextIterator<>(records.iterator(), batch.beginLoop(first));
  }

  @Override
  public void forEach(Consumer<? super ConsumerRecord<K, V>> action) {
    records.forEach(batch.beginLoop(first).inContextIfHandler(action));
  }

  @Override
  public List<ConsumerRecord<K, V>> subList(int from, int to) {
    return new ContextList<>(records.subList(from, to), batch, first + from);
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
    return records.containsAll(others instanceof ContextList<?, ?> list ? list.records : others);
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
    return records.equals(other instanceof ContextList<?, ?> list ? list.records : other);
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
