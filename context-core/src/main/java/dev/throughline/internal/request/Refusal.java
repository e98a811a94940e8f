package dev.throughline.internal.request;

import java.util.List;

/**
 * What an untrusted peer sent. A request keeps it, because other code may copy inbound headers to
 * an outgoing message, where they would pass for the application's own choice.
 *
 * @param ids the valid ids: one for each source, and baggage members named as the id's header
 * @param hadFields whether a header came in which a listed field travels
 */
public record Refusal(List<String> ids, boolean hadFields) {
  public static final Refusal NONE = new Refusal(List.of(), false);
}
