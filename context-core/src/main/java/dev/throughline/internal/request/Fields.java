package dev.throughline.internal.request;

import dev.throughline.internal.text.LogText;
import dev.throughline.internal.warnings.Warnings;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An immutable, ordered set of fields, and the limits on them. */
public final class Fields {
  public static final int MAX_FIELDS = 32;
  public static final int MAX_NAME_LENGTH = 64;
  public static final int MAX_VALUE_LENGTH = 1024;
  public static final String HOP_ID = "hopId";
  public static final Fields NONE = new Fields(new Field[0]);

  /** A field, with its value also in the form that is safe on a log line. */
  public record Field(String name, String value, String logged) {
    public Field(String name, String value) {
      this(name, value, LogText.escape(value));
    }
  }

  private final Field[] fields;

  private Fields(Field[] fields) {
    this.fields = fields;
  }

  /** The first {@code count} of these fields, whose names differ. The array may be kept. */
  public static Fields of(Field[] fields, int count) {
    return count == 0
        ? NONE
        : new Fields(count == fields.length ? fields : Arrays.copyOf(fields, count));
  }

  /** Whether this name and value may be a field, beside an id under this MDC key. Warns if not. */
  public static boolean accepts(String name, String value, String idKey) {
    String cause;
    if (name.isEmpty() || name.length() > MAX_NAME_LENGTH) {
      cause = "a name has 1 to " + MAX_NAME_LENGTH + " characters";
    } else if (!LogText.isPlain(name)) {
      cause = "its name has a control character";
    } else if (name.equals(HOP_ID) || name.equals(idKey)) {
      cause = "its name is the MDC key of an id";
    } else if (value.length() > MAX_VALUE_LENGTH) {
      cause = "its value has more than " + MAX_VALUE_LENGTH + " characters";
    } else {
      return true;
    }
    Warnings.dropped("field", name, cause);
    return false;
  }

  /** Whether this name can be set within the limit. Warns if not. */
  public boolean hasRoomFor(String name) {
    if (fields.length < MAX_FIELDS || has(name)) {
      return true;
    }
    Warnings.dropped("field", name, "a request has " + MAX_FIELDS + " at most");
    return false;
  }

  public int size() {
    return fields.length;
  }

  public Field at(int index) {
    return fields[index];
  }

  /** How many fields, from the first on, are the very same in both. */
  @SuppressWarnings("ReferenceEquality")
  public int commonStart(Fields other) {
    int count = 0;
    while (count < Math.min(size(), other.size()) && fields[count] == other.fields[count]) {
      count++;
    }
    return count;
  }

  public boolean has(String name) {
    return indexOf(name) >= 0;
  }

  public @Nullable String get(String name) {
    int index = indexOf(name);
    return index < 0 ? null : fields[index].value();
  }

  /** A field's value as a log line has it, or null. */
  public @Nullable String logged(String name) {
    int index = indexOf(name);
    return index < 0 ? null : fields[index].logged();
  }

  public Fields with(String name, String value) {
    return with(new Field(name, value));
  }

  private Fields with(Field field) {
    int index = indexOf(field.name());
    Field[] changed = Arrays.copyOf(fields, index < 0 ? fields.length + 1 : fields.length);
    changed[index < 0 ? fields.length : index] = field;
    return new Fields(changed);
  }

  public Fields withAll(Fields others) {
    if (fields.length == 0) {
      return others;
    }
    Fields merged = this;
    for (Field field : others.fields) {
      merged = merged.with(field);
    }
    return merged;
  }

  public Fields without(String name) {
    int index = indexOf(name);
    if (index < 0) {
      return this;
    }
    Field[] changed = Arrays.copyOf(fields, fields.length - 1);
    System.arraycopy(fields, index + 1, changed, index, changed.length - index);
    return new Fields(changed);
  }

  public Map<String, String> toMap() {
    Map<String, String> map = new LinkedHashMap<>();
    for (Field field : fields) {
      map.put(field.name(), field.value());
    }
    return Collections.unmodifiableMap(map);
  }

  private int indexOf(String name) {
    // A string keeps its hash, so this spares comparing the letters of other names.
    int hash = name.hashCode();
    for (int i = 0; i < fields.length; i++) {
      String known = fields[i].name();
      if (known.hashCode() == hash && known.equals(name)) {
        return i;
      }
    }
    return -1;
  }
}
