package dev.throughline.brokers;

import java.nio.file.Path;

/** A broker that someone else runs, at the address in an environment variable. */
record ExternalServer(String name, String address) implements Server {
  static Server fromEnvironment(String product, String variable) {
    String address = System.getenv(variable);
    if (address == null || address.isBlank()) {
      throw new IllegalStateException(
          "-Dbrokers=external needs the address of "
              + product
              + " in the environment variable "
              + variable
              + ".");
    }
    return new ExternalServer(product + " (external) at $" + variable, address.strip());
  }

  @Override
  public String start(Path folder) {
    return address;
  }

  @Override
  public void stop() {}

  @Override
  public boolean canRestart() {
    return false;
  }
}
