package dev.throughline.internal.diagnostics;

import dev.throughline.internal.foreign.Stacks;
import dev.throughline.internal.ownership.OwnCode;
import dev.throughline.internal.ownership.OwnCode.Verdict;
import java.lang.StackWalker.StackFrame;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the method that is sending a message. */
public final class Sender {
  private static final OwnCode OWN_CODE = new OwnCode(Sender.class);
  private static final String OURS = "dev.throughline.";

  private Sender() {}

  /**
   * Returns the application's innermost method, as a stack trace prints it. If none is known to be
   * the application's, the thread's outermost is the task that somebody handed over.
   *
   * @param adapter a class of the adapter that is sending
   */
  public static String find(Class<?> adapter, List<String> ownPackages) {
    return Stacks.look(
        frames -> {
          StackFrame outermost = null;
          for (Iterator<StackFrame> each = frames.iterator(); each.hasNext(); ) {
            StackFrame frame = each.next();
            Verdict verdict = OWN_CODE.of(frame.getDeclaringClass(), ownPackages);
            if (verdict != Verdict.JDK && !isOurs(frame.getDeclaringClass(), adapter)) {
              outermost = frame;
              if (verdict.isOwn()) {
                break;
              }
            }
          }
          return describe(outermost);
        },
        describe(null));
  }

  /** Our examples and tests are under our name too, but lie elsewhere. */
  private static boolean isOurs(Class<?> type, Class<?> adapter) {
    String place = OwnCode.placeOf(type);
    return type.getName().startsWith(OURS)
        && (type.getName().contains(".internal.")
            || place.equals(OwnCode.placeOf(Sender.class))
            || place.equals(OwnCode.placeOf(adapter)));
  }

  private static String describe(@Nullable StackFrame frame) {
    return frame == null
        ? "an unknown method"
        : "%s.%s(%s:%d)"
            .formatted(
                frame.getClassName(),
                frame.getMethodName(),
                frame.getFileName(),
                frame.getLineNumber());
  }
}
