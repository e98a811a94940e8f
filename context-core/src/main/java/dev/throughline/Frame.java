package dev.throughline;

import dev.throughline.internal.mdc.MdcMirror;
import dev.throughline.internal.request.Fields;
import org.jspecify.annotations.Nullable;

/**
 * One open scope, as its thread's {@link ScopeStack} holds it. Only that thread uses it, but for
 * {@link #closedElsewhere} and {@link #finish}.
 */
final class Frame {
  /** Whether it only adds a field or a step to the frame around it, and so cannot outlive that. */
  final boolean isBlock;

  /** Marks one of the {@link InheritedScopes}. */
  boolean isInherited;

  /** Marks a scope that {@link LoopScopes} opened. */
  final @Nullable Object loopTag;

  /** A hop that ends with the scope, if anyone listens. */
  final @Nullable Hop hop;

  /** The stack that it is on; null once it has been taken off for good. */
  @Nullable ScopeStack stack;

  @Nullable Frame outer;
  volatile boolean closedElsewhere;

  private TraceContext context;
  private @Nullable MdcMirror mirror;
  private Fields shownRequestFields = Fields.NONE;

  /** Where it was opened, in strict mode. */
  private final @Nullable Throwable origin;

  private Frame(
      TraceContext context, boolean isBlock, @Nullable Hop hop, @Nullable Object loopTag) {
    this.context = context;
    this.isBlock = isBlock;
    this.hop = hop;
    this.loopTag = loopTag;
    origin = ProcessSettings.get().strict() ? ScopeLeaks.opened(context) : null;
  }

  static Frame of(TraceContext context) {
    return new Frame(context, false, null, null);
  }

  static Frame ofBlock(TraceContext context) {
    return new Frame(context, true, null, null);
  }

  static Frame ofInherited(TraceContext context) {
    Frame frame = of(context);
    frame.isInherited = true;
    return frame;
  }

  static Frame ofHop(Hop hop, @Nullable Object loopTag) {
    return new Frame(hop.context(), false, hop.isHeard() ? hop : null, loopTag);
  }

  TraceContext context() {
    return context;
  }

  /** Takes another context, unless a listener or strict mode must hear of the change. */
  boolean moveTo(TraceContext next) {
    if (hop != null || origin != null) {
      return false;
    }
    context = next;
    showChanges();
    return true;
  }

  /** Leaves the request. The frame must be hidden. */
  void forget() {
    context = TraceContext.empty();
  }

  /** Shows the context in the MDC, over that of {@link #outer}. */
  void show() {
    ProcessSettings settings = ProcessSettings.get();
    mirror =
        settings.mdc()
            ? new MdcMirror(
                settings.mdcKey(), outer == null ? null : outer.mirror, context.id(), logged())
            : null;
  }

  void showChanges() {
    if (mirror != null) {
      mirror.show(context.id(), logged());
    }
  }

  /** Shows what has changed in the request while another frame was above this one. */
  void catchUp() {
    if (context.wasRenamed() || shownRequestFields != context.requestFields()) {
      showChanges();
    }
  }

  void hide() {
    if (mirror != null) {
      mirror.remove();
      mirror = null;
    }
  }

  /** Tells strict mode that the scope is over. */
  void release(boolean forgotten) {
    if (origin != null) {
      // A loop's scope is expected to outlive a break, so it is nobody's mistake.
      ScopeLeaks.closed(origin, forgotten && loopTag == null && !closedElsewhere);
    }
  }

  /** Tells strict mode and the hop's listeners that the scope is over. */
  void finish(boolean forgotten) {
    release(forgotten);
    if (hop != null) {
      hop.end(Hop.Outcome.UNKNOWN, null, null);
    }
  }

  private Fields logged() {
    shownRequestFields = context.requestFields();
    return context.logged(shownRequestFields);
  }
}
