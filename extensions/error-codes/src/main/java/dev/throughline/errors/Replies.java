package dev.throughline.errors;

import java.util.Locale;
import java.util.Set;

/** What an error reply keeps of the reply that it replaces. */
final class Replies {
  private Replies() {}

  static boolean outlivesBody(String header) {
    String name = header.toLowerCase(Locale.ROOT);
    return name.startsWith("content-security")
        || !(name.startsWith("content-")
            || Set.of("etag", "last-modified", "cache-control", "expires").contains(name));
  }
}
