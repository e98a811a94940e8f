package dev.throughline.spring.internal.foreign;

import dev.throughline.internal.foreign.Register;

/** The starter's foreign names, each below the part that needs it. */
public final class StarterNames {
  public static final Register REGISTER = new Register(StarterNames.class);

  private StarterNames() {}
}
