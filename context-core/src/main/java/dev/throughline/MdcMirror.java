package dev.throughline;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/** What one scope has written into its thread's MDC, and what that covered. */
final class MdcMirror {
  private static final @Nullable String[] NOTHING = {};

  private final String idKey;
  private final @Nullable String coveredId;
  private final Fields outerFields;
  private @Nullable String shownId;
  private Fields source;
  private Fields shown;

  /** Pairs of a key and the value to put back. */
  private @Nullable String[] covered = NOTHING;

  private int coveredLength;

  /** Shows the context, and hides whatever else the enclosing scope was showing. */
  MdcMirror(String idKey, TraceContext context, @Nullable MdcMirror outer) {
    this.idKey = idKey;
    outerFields = outer == null ? Fields.NONE : outer.shown;
    shownId = context.id();
    // The MDC is read, not assumed: the application may have cleared or set it.
    coveredId = swap(idKey, shownId);
    source = context.requestFields();
    shown = context.logged(source);
    for (int i = 0; i < shown.size(); i++) {
      Fields.Field field = shown.at(i);
      cover(field.name(), swap(field.name(), field.logged()));
    }
    if (outerFields != shown) {
      for (int i = 0; i < outerFields.size(); i++) {
        String name = outerFields.at(i).name();
        if (!shown.has(name)) {
          cover(name, swap(name, null));
        }
      }
    }
  }

  /** Updates the MDC if the request has changed since it was last shown. */
  void catchUp(TraceContext context) {
    if (source != context.requestFields() || !Objects.equals(shownId, context.id())) {
      update(context);
    }
  }

  void update(TraceContext context) {
    shownId = context.id();
    swap(idKey, shownId);
    Fields before = shown;
    source = context.requestFields();
    shown = context.logged(source);
    for (int i = 0; i < shown.size(); i++) {
      Fields.Field field = shown.at(i);
      String previous = swap(field.name(), field.logged());
      if (indexOfCovered(field.name()) < 0) {
        cover(field.name(), previous);
      }
    }
    for (int i = 0; i < before.size(); i++) {
      String name = before.at(i).name();
      if (shown.has(name)) {
        continue;
      }
      if (outerFields.has(name)) {
        // What we covered is the enclosing scope's field, which must stay hidden.
        MDC.remove(name);
      } else {
        uncover(indexOfCovered(name));
      }
    }
  }

  void restore() {
    for (int i = 0; i < coveredLength; i += 2) {
      swap(requireNonNull(covered[i]), covered[i + 1]);
    }
    if (Objects.equals(coveredId, shownId)) {
      swap(idKey, coveredId);
    } else {
      write(idKey, coveredId);
    }
  }

  private void cover(String key, @Nullable String previous) {
    if (coveredLength == covered.length) {
      covered = Arrays.copyOf(covered, 2 * Math.max(coveredLength, shown.size() + 1));
    }
    covered[coveredLength++] = key;
    covered[coveredLength++] = previous;
  }

  private void uncover(int index) {
    write(requireNonNull(covered[index]), covered[index + 1]);
    coveredLength -= 2;
    System.arraycopy(covered, index + 2, covered, index, coveredLength - index);
  }

  private int indexOfCovered(String key) {
    for (int i = 0; i < coveredLength; i += 2) {
      if (key.equals(covered[i])) {
        return i;
      }
    }
    return -1;
  }

  /** Sets a key and returns what it held. A write makes the next log line copy the whole MDC. */
  @CanIgnoreReturnValue
  private static @Nullable String swap(String key, @Nullable String value) {
    String previous = MDC.get(key);
    if (!Objects.equals(previous, value)) {
      write(key, value);
    }
    return previous;
  }

  private static void write(String key, @Nullable String value) {
    if (value == null) {
      MDC.remove(key);
    } else {
      MDC.put(key, value);
    }
  }
}
