package dev.throughline.internal.mdc;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.throughline.internal.request.Fields;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/**
 * What one scope shows in its thread's MDC, and what that covers. The mirrors of a thread are
 * removed in the reverse order of their making.
 */
public final class MdcMirror {
  /** A key that we have written, with the value to put back. */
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
    this.fields = outerFields();
    coveredId = swap(idKey, id);
    showFields(fields);
  }

  /** Shows these in place of what was shown. */
  public void show(@Nullable String newId, Fields newFields) {
    id = newId;
    swap(idKey, newId);
    showFields(newFields);
  }

  /** Puts back all that was covered. */
  public void remove() {
    for (Covered each = covered; each != null; each = each.rest()) {
      restore(each.key(), each.value());
    }
    restore(idKey, coveredId);
    if (InheritedMdc.isPassedOn()) {
      InheritedMdc.note(outer == null ? null : outer.entries());
    }
  }

  private void showFields(Fields now) {
    Fields before = fields;
    fields = now;
    for (int i = 0; i < now.size(); i++) {
      cover(now.at(i).name(), now.at(i).logged());
    }
    for (int i = 0; i < before.size(); i++) {
      String name = before.at(i).name();
      if (now.has(name)) {
        continue;
      }
      if (outerFields().has(name)) {
        cover(name, null);
      } else {
        covered = uncover(name, covered);
      }
    }
    if (InheritedMdc.isPassedOn()) {
      InheritedMdc.note(entries());
    }
  }

  private Fields outerFields() {
    return outer == null ? Fields.NONE : outer.fields;
  }

  private void cover(String key, @Nullable String value) {
    String previous = swap(key, value);
    for (Covered each = covered; each != null; each = each.rest()) {
      if (each.key().equals(key)) {
        return;
      }
    }
    covered = new Covered(key, previous, covered);
  }

  /** Restores one key, and returns the list without it. */
  private static @Nullable Covered uncover(String key, @Nullable Covered list) {
    if (list == null) {
      return null;
    }
    if (!list.key().equals(key)) {
      return new Covered(list.key(), list.value(), uncover(key, list.rest()));
    }
    restore(key, list.value());
    return list.rest();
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
