package dev.throughline.internal.mdc;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.throughline.internal.request.Fields;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/**
 * What one scope shows in its thread's MDC, and what that covers. The mirrors of a thread are
 * removed in the reverse order of their making.
 */
public final class MdcMirror {
  /**
   * A key that did not hold what the enclosing scope shows under it, with the value to put back.
   * That takes the application's doing, so most scopes have none.
   */
  private record Covered(String key, @Nullable String value, @Nullable Covered rest) {}

  private final String idKey;
  private final @Nullable MdcMirror outer;
  private final @Nullable String coveredId;
  private @Nullable Covered covered;
  private @Nullable String id;
  private Fields fields;

  /** Shows an id and fields, and hides whatever other fields the enclosing scope was showing. */
  public MdcMirror(String idKey, @Nullable MdcMirror outer, @Nullable String id, Fields fields) {
    if (outer == null) {
      InheritedMdc.discard();
    }
    this.idKey = idKey;
    this.outer = outer;
    this.id = id;
    this.fields = fields;
    coveredId = swap(idKey, id);
    for (int i = 0; i < fields.size(); i++) {
      cover(fields.at(i).name(), fields.at(i).logged());
    }
    Fields hidden = outerFields();
    for (int i = 0; hidden != fields && i < hidden.size(); i++) {
      if (!fields.has(hidden.at(i).name())) {
        cover(hidden.at(i).name(), null);
      }
    }
    noteForNewThreads();
  }

  /** Shows these in place of what was shown. */
  public void show(@Nullable String newId, Fields newFields) {
    // With the id still in place nobody has cleared the MDC, so an unchanged field is there too.
    boolean intact = Objects.equals(swap(idKey, newId), newId);
    Fields before = fields;
    id = newId;
    fields = newFields;
    int unchanged = before.commonStart(newFields);
    for (int i = intact ? unchanged : 0; i < newFields.size(); i++) {
      Fields.Field field = newFields.at(i);
      if (before.has(field.name()) || outerFields().has(field.name())) {
        swap(field.name(), field.logged());
      } else {
        cover(field.name(), field.logged());
      }
    }
    for (int i = unchanged; i < before.size(); i++) {
      String name = before.at(i).name();
      if (newFields.has(name)) {
        continue;
      }
      if (outerFields().has(name)) {
        swap(name, null);
      } else {
        restore(name, original(name));
        covered = without(name, covered);
      }
    }
    noteForNewThreads();
  }

  /** Puts back all that was covered. */
  public void remove() {
    for (int i = 0; i < fields.size(); i++) {
      restore(fields.at(i).name(), original(fields.at(i).name()));
    }
    Fields hidden = outerFields();
    for (int i = 0; hidden != fields && i < hidden.size(); i++) {
      if (!fields.has(hidden.at(i).name())) {
        restore(hidden.at(i).name(), original(hidden.at(i).name()));
      }
    }
    restore(idKey, coveredId);
    if (InheritedMdc.isPassedOn()) {
      InheritedMdc.note(outer == null ? null : outer.entries());
    }
  }

  private void noteForNewThreads() {
    if (InheritedMdc.isPassedOn()) {
      InheritedMdc.note(entries());
    }
  }

  private Fields outerFields() {
    return outer == null ? Fields.NONE : outer.fields;
  }

  /** Writes a key for the first time. */
  private void cover(String key, @Nullable String value) {
    String previous = swap(key, value);
    if (!Objects.equals(previous, outerFields().logged(key))) {
      covered = new Covered(key, previous, covered);
    }
  }

  /** What a key held before this scope wrote it. */
  private @Nullable String original(String key) {
    for (Covered each = covered; each != null; each = each.rest()) {
      if (each.key().equals(key)) {
        return each.value();
      }
    }
    return outerFields().logged(key);
  }

  private static @Nullable Covered without(String key, @Nullable Covered list) {
    if (list == null) {
      return null;
    }
    return list.key().equals(key)
        ? list.rest()
        : new Covered(list.key(), list.value(), without(key, list.rest()));
  }

  private Map<String, String> entries() {
    Map<String, String> entries = new HashMap<>();
    for (int i = 0; i < fields.size(); i++) {
      entries.put(fields.at(i).name(), fields.at(i).logged());
    }
    if (id != null) {
      entries.put(idKey, id);
    }
    return entries;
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
