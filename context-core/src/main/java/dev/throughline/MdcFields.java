package dev.throughline;

import static dev.throughline.MdcMirror.swap;
import static java.util.Objects.requireNonNull;

import dev.throughline.internal.request.Fields;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/** The fields that one scope shows in the MDC, and what they cover. Most scopes have none. */
final class MdcFields {
  private static final @Nullable String[] NOTHING = {};

  private final Fields outerFields;
  private Fields source;
  private Fields shown;

  /** Pairs of a key and the value to put back. */
  private @Nullable String[] covered = NOTHING;

  private int coveredLength;

  /** Shows the context's fields, and hides whatever others the enclosing scope was showing. */
  MdcFields(TraceContext context, @Nullable MdcFields outer) {
    outerFields = outer == null ? Fields.NONE : outer.shown;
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

  /** The request's fields as they were when last shown. */
  Fields source() {
    return source;
  }

  void update(TraceContext context) {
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
  }

  private void cover(String key, @Nullable String previous) {
    if (coveredLength == covered.length) {
      covered = Arrays.copyOf(covered, 2 * Math.max(coveredLength, shown.size() + 1));
    }
    covered[coveredLength++] = key;
    covered[coveredLength++] = previous;
  }

  private void uncover(int index) {
    swap(requireNonNull(covered[index]), covered[index + 1]);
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
}
