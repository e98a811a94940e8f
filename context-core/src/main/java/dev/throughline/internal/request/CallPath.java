package dev.throughline.internal.request;

import dev.throughline.internal.warnings.Warnings;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The steps that led to a block, as an immutable list that shares its tail with its callers. */
public final class CallPath {
  public static final int MAX_STEPS = 64;
  public static final CallPath NONE = new CallPath("", null, 0);

  private final String step;
  private final @Nullable CallPath caller;
  private final int length;

  private CallPath(String step, @Nullable CallPath caller, int length) {
    this.step = step;
    this.caller = caller;
    this.length = length;
  }

  public CallPath with(String name) {
    if (length == MAX_STEPS) {
      Warnings.dropped("step", name, "a call path has " + MAX_STEPS + " at most");
      return this;
    }
    if (name.length() > Fields.MAX_VALUE_LENGTH) {
      Warnings.dropped("step", name, "it has more than " + Fields.MAX_VALUE_LENGTH + " characters");
      return this;
    }
    return new CallPath(name, this, length + 1);
  }

  public List<String> toList() {
    List<String> steps = new ArrayList<>(length);
    for (CallPath path = this; path.caller != null; path = path.caller) {
      steps.add(path.step);
    }
    return List.copyOf(steps);
  }
}
