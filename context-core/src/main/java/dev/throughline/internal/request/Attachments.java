package dev.throughline.internal.request;

import org.jspecify.annotations.Nullable;

/** A request's attached objects, as an immutable list: there are seldom more than two. */
record Attachments(Object key, Object value, @Nullable Attachments rest) {
  static final int MAX_OBJECTS = 32;

  static @Nullable Object find(@Nullable Attachments all, Object key) {
    for (Attachments each = all; each != null; each = each.rest) {
      if (each.key == key) {
        return each.value;
      }
    }
    return null;
  }

  static int count(@Nullable Attachments all) {
    return all == null ? 0 : 1 + count(all.rest);
  }

  static @Nullable Attachments without(@Nullable Attachments all, Object key) {
    if (all == null || find(all, key) == null) {
      return all;
    }
    return all.key == key ? all.rest : new Attachments(all.key, all.value, without(all.rest, key));
  }
}
