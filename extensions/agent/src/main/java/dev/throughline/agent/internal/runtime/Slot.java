package dev.throughline.agent.internal.runtime;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Where a hand-off's context waits: in a field that we added to the JDK's own object for it. A
 * class that was loaded before us cannot be given one, and a table serves. This is a record so that
 * the compiler trusts the handle to be constant.
 */
record Slot(@Nullable VarHandle field, WeakTable<Object> table) {
  static Slot in(String className) {
    try {
      Class<?> owner = Class.forName(className, false, null);
      return new Slot(
          MethodHandles.privateLookupIn(owner, MethodHandles.lookup())
              .findVarHandle(owner, Tasks.FIELD, Object.class),
          new WeakTable<>());
    } catch (ReflectiveOperationException noField) {
      return inTable();
    }
  }

  static Slot inTable() {
    return new Slot(null, new WeakTable<>());
  }

  /** Null leaves it as it is. */
  void put(Object owner, @Nullable Object context) {
    if (context == null) {
      return;
    }
    if (field != null) {
      field.set(owner, context);
    } else {
      table.change(owner, 0, earlier -> context);
    }
  }

  /** Puts a context in the owner's field, if there is such a field and it is empty. */
  boolean claim(Object owner, Object context) {
    return field != null && field.compareAndSet(owner, (Object) null, context);
  }

  @Nullable Object get(Object owner) {
    return field != null ? (Object) field.get(owner) : table.get(owner, 0);
  }

  @Nullable Object take(Object owner) {
    if (field == null) {
      return table.remove(owner, 0);
    }
    Object context = (Object) field.get(owner);
    if (context != null) {
      field.set(owner, (Object) null);
    }
    return context;
  }
}
