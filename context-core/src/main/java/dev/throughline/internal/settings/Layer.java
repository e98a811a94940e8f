package dev.throughline.internal.settings;

/** Where a value came from. Each layer hides those before it. */
public enum Layer {
  BUILT_IN("default"),
  ENVIRONMENT("environment variable"),
  SYSTEM_PROPERTIES("system property"),
  SET_DEFAULTS("TraceConfig.setDefaults, or Spring's properties"),
  OWN("a client's properties, or a TraceConfig given in code");

  private final String words;

  Layer(String words) {
    this.words = words;
  }

  @Override
  public String toString() {
    return words;
  }
}
