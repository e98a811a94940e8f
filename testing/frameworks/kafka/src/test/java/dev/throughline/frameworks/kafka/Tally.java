package dev.throughline.frameworks.kafka;

import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;

/** The ids seen at one place. An order's text is the id of the request that placed it. */
final class Tally {
  private final Set<String> orders = new HashSet<>();
  private final Set<String> wrong = new TreeSet<>();
  private int right;
  private int none;

  /** An id that was newly made belongs to no other request, and so counts as none. */
  synchronized void count(String order, String id) {
    orders.add(order);
    if (order.equals(id)) {
      right++;
    } else if (id == null || !id.startsWith(Shop.ORDER)) {
      none++;
    } else {
      wrong.add(order + " had " + id);
    }
  }

  synchronized int orders() {
    return orders.size();
  }

  synchronized int right() {
    return right;
  }

  synchronized int none() {
    return none;
  }

  synchronized Set<String> wrong() {
    return Collections.unmodifiableSet(new TreeSet<>(wrong));
  }

  @Override
  public synchronized String toString() {
    return "right %3d  none %3d  wrong %3d".formatted(right, none, wrong.size());
  }
}
