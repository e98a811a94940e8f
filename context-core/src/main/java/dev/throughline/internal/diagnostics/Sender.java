package dev.throughline.internal.diagnostics;

import dev.throughline.internal.foreign.Stacks;
import dev.throughline.internal.ownership.OwnCode;
import dev.throughline.internal.ownership.OwnCode.Verdict;
import java.lang.StackWalker.StackFrame;
import java.lang.reflect.Proxy;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The method and thread that send a message. */
public final class Sender {
  private static final OwnCode OWN_CODE = new OwnCode(Sender.class);
  private static final String OURS = "dev.throughline.";

  private static final String GRPC_STUB = "io.grpc.stub.AbstractStub";
  private static final ThreadLocal<Sender> SENDING_FOR = new ThreadLocal<>();

  /** Stands for a sender that nobody looked for, and that is therefore not told of. */
  public static final Sender UNSEEN = new Sender("", "");

  public final String method;
  public final String thread;

  private Sender(String method, String thread) {
    this.method = method;
    this.thread = thread;
  }

  /** Returns who is sending now. Unless {@code always}, a steady stream is mostly unseen. */
  public static Sender now(Class<?> adapter, List<String> ownPackages, boolean always) {
    Sender earlier = SENDING_FOR.get();
    if (earlier != null) {
      return earlier;
    }
    return always || Places.SENDERS.mayLook()
        ? new Sender(find(adapter, ownPackages), Thread.currentThread().getName())
        : UNSEEN;
  }

  /** Writes this sender's headers, which a client may do later and on a thread of its own. */
  public void sends(Runnable write) {
    SENDING_FOR.set(this);
    try {
      write.run();
    } finally {
      SENDING_FOR.remove();
    }
  }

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
            if (verdict != Verdict.JDK
                && !isOurs(frame.getDeclaringClass(), adapter)
                && !isStub(frame.getDeclaringClass())) {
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

  /** A generated client lies among the application's classes, but is the same for all callers. */
  private static boolean isStub(Class<?> type) {
    for (Class<?> each = type; each != null; each = each.getSuperclass()) {
      if (each == Proxy.class || each.getName().equals(GRPC_STUB)) {
        return true;
      }
    }
    return false;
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
