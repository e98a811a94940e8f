package dev.throughline.internal.settings;

/** Where a value came from. Each layer hides those before it. */
public enum Layer {
  BUILT_IN,
  ENVIRONMENT,
  SYSTEM_PROPERTIES,
  /** {@code TraceConfig.setDefaults}, which the Spring Boot starter calls too. */
  SET_DEFAULTS,
  /** A client's properties, or a config that was passed to one part. */
  OWN
}
