package dev.throughline.grpc;

import dev.throughline.Trace;
import dev.throughline.TraceContext;
import java.util.Objects;

/** Any request's code may send on a call, and the interceptors on the way must not get its id. */
final class Sending {
  private Sending() {}

  /** A sender that has the call's id already keeps its steps and block fields. */
  static void in(TraceContext call, Runnable send) {
    if (Objects.equals(Trace.currentId(), call.id())) {
      send.run();
    } else {
      call.run(send);
    }
  }
}
