package dev.throughline.grpc.internal.handover;

import dev.throughline.TraceContext;
import io.grpc.Metadata;
import java.util.Collections;
import java.util.Map;
import java.util.UUID;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Contexts on their way to the server's interceptor. Only headers get there from a servlet, so one
 * of them holds a ticket. A peer cannot guess a ticket, and so this also serves where ids are
 * distrusted.
 */
public final class Handover {
  public static final String HEADER = "x-throughline-ticket";

  private static final Map<String, TraceContext> WAITING =
      Collections.synchronizedMap(new WeakHashMap<>());

  // Made by the first offer, so that other servers pay for no look-up.
  private static volatile Metadata.@Nullable Key<String> key;

  private Handover() {}

  /** Returns a ticket, which is good for one call, and for as long as the caller holds it. */
  public static String offer(TraceContext context) {
    if (key == null) {
      key = Metadata.Key.of(HEADER, Metadata.ASCII_STRING_MARSHALLER);
    }
    String ticket = UUID.randomUUID().toString();
    WAITING.put(ticket, context);
    return ticket;
  }

  /** Takes the ticket off a call's headers, and returns its context. */
  public static @Nullable TraceContext take(Metadata headers) {
    Metadata.Key<String> known = key;
    String ticket = known == null ? null : headers.get(known);
    if (ticket == null) {
      return null;
    }
    headers.discardAll(known);
    return WAITING.remove(ticket);
  }
}
