package dev.throughline.spring.internal.errorbody;

import dev.throughline.Trace;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The attributes of an error reply. */
final class ErrorBody {
  private ErrorBody() {}

  /** Returns a copy of a map with the current id in it, and anything else as it is. */
  static @Nullable Object withId(@Nullable Object body) {
    String id = Trace.currentId();
    if (id == null || !(body instanceof Map<?, ?> attributes)) {
      return body;
    }
    Map<Object, Object> withId = new LinkedHashMap<>(attributes);
    withId.put("requestId", id);
    return withId;
  }
}
