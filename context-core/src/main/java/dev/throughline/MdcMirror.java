package dev.throughline;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.throughline.internal.mdc.InheritedMdc;
import dev.throughline.internal.request.Fields;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/**
 * What one scope shows in its thread's MDC, and what that covers. Only the innermost mirror writes,
 * and each method is told the one around it. {@link Scope} extends this so that it is one object.
 */
class MdcMirror {
  /** What is around the outermost scope. It shows nothing. */
  static final MdcMirror NONE = new MdcMirror();

  /**
   * A key that did not hold what the enclosing scope shows under it, with the value to put back.
   * That takes the application's doing, so most scopes have none.
   */
  private record Covered(String key, @Nullable String value, @Nullable Covered rest) {}

  /** Null if the MDC is off. */
  private @Nullable String idKey;

  private @Nullable String id;
  private Fields fields = Fields.NONE;
  private @Nullable Covered covered;

  /** Shows an id and fields, and hides whatever else the enclosing scope was showing. */
  final void cover(MdcMirror outer, @Nullable String key, @Nullable String newId, Fields shown) {
    id = newId;
    if (key != null) {
      if (outer.idKey == null) {
        InheritedMdc.discard();
      }
      idKey = key;
      fields = shown;
      write(outer, key, newId);
      for (int i = 0; i < shown.size(); i++) {
        write(outer, shown.at(i).name(), shown.at(i).logged());
      }
    }
    for (int i = outer.firstKeyBeside(this); i < outer.fields.size(); i++) {
      String hidden = outer.keyAt(i);
      if (hidden != null && !shows(hidden)) {
        write(outer, hidden, null);
      }
    }
    noteForNewThreads(outer);
  }

  /** Shows these in place of what was shown. */
  final void change(MdcMirror outer, @Nullable String newId, Fields newFields) {
    id = newId;
    if (idKey == null) {
      return;
    }
    // With the id still in place nobody has cleared the MDC, so an unchanged field is there too.
    boolean intact = Objects.equals(swap(idKey, newId), newId);
    Fields before = fields;
    fields = newFields;
    int unchanged = before.commonStart(newFields);
    for (int i = intact ? unchanged : 0; i < newFields.size(); i++) {
      Fields.Field field = newFields.at(i);
      if (before.has(field.name()) || outer.shows(field.name())) {
        swap(field.name(), field.logged());
      } else {
        write(outer, field.name(), field.logged());
      }
    }
    for (int i = unchanged; i < before.size(); i++) {
      String name = before.at(i).name();
      if (outer.shows(name) && !newFields.has(name)) {
        swap(name, null);
      } else if (!newFields.has(name)) {
        Covered own = find(name, covered);
        swap(name, own == null ? null : own.value());
        covered = without(name, covered);
      }
    }
    noteForNewThreads(outer);
  }

  /** Puts back all that was covered. */
  final void uncover(MdcMirror outer) {
    for (int i = -1; idKey != null && i < fields.size(); i++) {
      String key = i < 0 ? idKey : fields.at(i).name();
      restore(key, outer.valueOf(key));
    }
    for (int i = outer.firstKeyBeside(this); i < outer.fields.size(); i++) {
      String hidden = outer.keyAt(i);
      if (hidden != null && !shows(hidden)) {
        restore(hidden, outer.valueOf(hidden));
      }
    }
    for (Covered each = covered; each != null; each = each.rest()) {
      restore(each.key(), each.value());
    }
    outer.noteForNewThreads(this);
  }

  /** Takes on what {@code leaving} was to put back, as that goes from between this and outer. */
  final void inheritCovered(MdcMirror leaving, MdcMirror outer) {
    Covered merged = leaving.covered;
    for (Covered each = covered; each != null; each = each.rest()) {
      String key = each.key();
      if (!leaving.shows(key) && !outer.shows(key) && find(key, merged) == null) {
        merged = new Covered(key, each.value(), merged);
      }
    }
    covered = merged;
  }

  @SuppressWarnings("ReferenceEquality") // An id is replaced only by a renaming.
  final boolean showsId(@Nullable String other) {
    return id == other;
  }

  /** Whether it uses this key, and the application has not cleared the MDC. */
  final boolean isIntact(@Nullable String key) {
    return Objects.equals(key, idKey) && (key == null || Objects.equals(MDC.get(key), id));
  }

  private boolean shows(String key) {
    return key.equals(idKey) || fields.has(key);
  }

  private @Nullable String valueOf(String key) {
    return key.equals(idKey) ? id : fields.logged(key);
  }

  /** The id's key is at -1, and the fields' follow. */
  private @Nullable String keyAt(int index) {
    return index < 0 ? idKey : fields.at(index).name();
  }

  /** Skips the keys if {@code inner} plainly has the same. */
  @SuppressWarnings("ReferenceEquality")
  private int firstKeyBeside(MdcMirror inner) {
    return idKey == null || (idKey == inner.idKey && fields == inner.fields) ? fields.size() : -1;
  }

  /** Writes a key for the first time. */
  private void write(MdcMirror outer, String key, @Nullable String value) {
    String previous = swap(key, value);
    if (!Objects.equals(previous, outer.valueOf(key)) && find(key, covered) == null) {
      covered = new Covered(key, previous, covered);
    }
  }

  private void noteForNewThreads(MdcMirror neighbour) {
    if ((idKey != null || neighbour.idKey != null) && InheritedMdc.isPassedOn()) {
      Map<String, String> entries = new HashMap<>();
      for (int i = -1; i < fields.size(); i++) {
        String key = keyAt(i);
        if (key != null) {
          entries.computeIfAbsent(key, this::valueOf);
        }
      }
      InheritedMdc.note(entries.isEmpty() ? null : entries);
    }
  }

  private static @Nullable Covered find(String key, @Nullable Covered list) {
    return list == null || list.key().equals(key) ? list : find(key, list.rest());
  }

  private static @Nullable Covered without(String key, @Nullable Covered list) {
    if (list == null) {
      return null;
    }
    return list.key().equals(key)
        ? list.rest()
        : new Covered(list.key(), list.value(), without(key, list.rest()));
  }

  private static void restore(String key, @Nullable String value) {
    if (value == null) {
      MDC.remove(key);
    } else {
      swap(key, value);
    }
  }

  /**
   * Sets a key and returns what it held. The key is read, not assumed, because the application may
   * have cleared or set it; and a needless write makes the next log line copy the whole MDC.
   */
  @CanIgnoreReturnValue
  private static @Nullable String swap(String key, @Nullable String value) {
    String previous = MDC.get(key);
    if (value == null) {
      if (previous != null) {
        MDC.remove(key);
      }
    } else if (!value.equals(previous)) {
      MDC.put(key, value);
    }
    return previous;
  }
}
