package dev.throughline.http.internal.headers;

/** The names under which this module's hops are reported. */
public final class Transports {
  public static final String HTTP = "http";
  public static final String WEBSOCKET = "websocket";

  private Transports() {}
}
