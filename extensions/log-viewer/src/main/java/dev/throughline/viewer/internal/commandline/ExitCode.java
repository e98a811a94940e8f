package dev.throughline.viewer.internal.commandline;

/** What the command exits with, as grep does. */
final class ExitCode {
  static final int FOUND = 0;
  static final int NOT_FOUND = 1;
  static final int ERROR = 2;

  private ExitCode() {}
}
