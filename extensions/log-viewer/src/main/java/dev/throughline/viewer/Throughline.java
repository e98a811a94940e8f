package dev.throughline.viewer;

import dev.throughline.viewer.internal.commandline.MainCommand;
import dev.throughline.viewer.internal.commandline.Terminal;

/** The entry point of {@code throughline.jar}. */
public final class Throughline {
  private Throughline() {}

  /** Runs the command, and exits with its code. */
  public static void main(String[] args) {
    System.exit(MainCommand.run(Terminal.ofProcess(), args));
  }
}
