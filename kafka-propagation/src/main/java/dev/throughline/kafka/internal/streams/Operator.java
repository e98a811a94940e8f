package dev.throughline.kafka.internal.streams;

import java.util.Set;
import org.apache.kafka.streams.processor.ConnectedStoreProvider;

/**
 * What a processor may emit while it has one record in hand, which shows in its supplier's class.
 */
public enum Operator {
  /** Results of the record in hand, or earlier records with their own headers. */
  PLAIN,
  /** Also what its cache lets go. */
  TABLE,
  /** Also the results of windows that have closed. */
  WINDOWS,
  /** Also records that found no partner in time, for which it calls the application's joiner. */
  OUTER_JOIN,
  /** Records that have waited out a grace period, for which it calls the application's joiner. */
  WAITING_JOIN,
  /** One result for each row that points at the row in hand. */
  FOREIGN_KEY_UPDATE;

  private static final String DSL = "org.apache.kafka.streams.kstream.internals.";

  public static Operator of(ConnectedStoreProvider supplier) {
    String name = supplier.getClass().getName();
    if (!name.startsWith(DSL)) {
      return PLAIN;
    }
    if (name.endsWith("ForeignTableJoinProcessorSupplier")) {
      return FOREIGN_KEY_UPDATE;
    }
    if (name.endsWith("WindowAggregate")) {
      return WINDOWS;
    }
    Set<?> stores = supplier.stores();
    int count = stores == null ? 0 : stores.size();
    if (name.startsWith(DSL + "KStreamKStreamJoin")) {
      // The second store holds the records without a partner.
      return count > 1 ? OUTER_JOIN : PLAIN;
    }
    if (count == 0) {
      return PLAIN;
    }
    return name.equals(DSL + "KStreamKTableJoin") ? WAITING_JOIN : TABLE;
  }

  /** Whether it passes earlier records' results on with the headers of the record in hand. */
  boolean emitsLate() {
    return this == WINDOWS || this == OUTER_JOIN;
  }

  /** Whether the application's code inside it may be working on another record. */
  boolean runsCodeForOthers() {
    return this == OUTER_JOIN || this == WAITING_JOIN;
  }
}
