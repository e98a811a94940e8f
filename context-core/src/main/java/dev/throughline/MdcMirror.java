package dev.throughline;

import static dev.throughline.ScopeStack.CONTEXT;
import static dev.throughline.ScopeStack.COVERED_ID;
import static dev.throughline.ScopeStack.MDC_FIELDS;
import static dev.throughline.ScopeStack.MDC_KEY;
import static dev.throughline.ScopeStack.WIDTH;
import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.throughline.internal.request.Fields;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/** Shows a scope's context in the MDC, and notes in its frame what that covered. */
final class MdcMirror {
  private MdcMirror() {}

  /** A null key means that the mirror is off. */
  @SuppressWarnings("ReferenceEquality")
  static void show(
      @Nullable Object[] stack, int frame, TraceContext context, @Nullable String key) {
    // Storing a reference costs a GC barrier, and the key hardly ever changes.
    if (stack[frame + MDC_KEY] != key) {
      stack[frame + MDC_KEY] = key;
    }
    if (key == null) {
      return;
    }
    // The MDC is read, not assumed: the application may have cleared or set it.
    String covered = swap(key, context.id());
    if (covered != null) {
      stack[frame + COVERED_ID] = covered;
    }
    if (context.logsFields() || stack[frame - WIDTH + MDC_FIELDS] != null) {
      showFields(stack, frame, context);
    }
  }

  /** Shows another id in a frame that has no fields, or returns false and changes nothing. */
  @SuppressWarnings("ReferenceEquality")
  static boolean replace(
      @Nullable Object[] stack, int frame, TraceContext context, @Nullable String key) {
    if (stack[frame + MDC_KEY] != key
        || stack[frame + MDC_FIELDS] != null
        || context.logsFields()) {
      return false;
    }
    if (key != null) {
      MDC.put(key, context.id());
    }
    return true;
  }

  /** Shows what has changed in the request while a scope inside this one was open. */
  static void catchUp(@Nullable Object[] stack, int frame) {
    if (stack[frame + MDC_KEY] == null) {
      return;
    }
    TraceContext context = contextOf(stack, frame);
    Fields shown =
        stack[frame + MDC_FIELDS] instanceof MdcFields fields ? fields.source() : Fields.NONE;
    if (context.wasRenamed() || shown != context.requestFields()) {
      update(stack, frame);
    }
  }

  static void update(@Nullable Object[] stack, int frame) {
    if (stack[frame + MDC_KEY] instanceof String key) {
      TraceContext context = contextOf(stack, frame);
      swap(key, context.id());
      if (stack[frame + MDC_FIELDS] instanceof MdcFields fields) {
        fields.update(context);
      } else {
        showFields(stack, frame, context);
      }
    }
  }

  static void restore(@Nullable Object[] stack, int frame) {
    if (!(stack[frame + MDC_KEY] instanceof String key)) {
      return;
    }
    if (stack[frame + MDC_FIELDS] instanceof MdcFields fields) {
      stack[frame + MDC_FIELDS] = null;
      fields.restore();
    }
    String covered = (String) stack[frame + COVERED_ID];
    if (covered == null) {
      MDC.remove(key);
    } else {
      stack[frame + COVERED_ID] = null;
      swap(key, covered);
    }
  }

  /** Sets a key and returns what it held. A write makes the next log line copy the whole MDC. */
  @CanIgnoreReturnValue
  static @Nullable String swap(String key, @Nullable String value) {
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

  private static void showFields(@Nullable Object[] stack, int frame, TraceContext context) {
    stack[frame + MDC_FIELDS] =
        new MdcFields(context, (MdcFields) stack[frame - WIDTH + MDC_FIELDS]);
  }

  private static TraceContext contextOf(@Nullable Object[] stack, int frame) {
    return (TraceContext) requireNonNull(stack[frame + CONTEXT]);
  }
}
