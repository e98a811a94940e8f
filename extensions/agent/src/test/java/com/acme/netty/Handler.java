package com.acme.netty;

/** The application's own task, in a package that only sounds like a library's. */
public record Handler(Runnable work) implements Runnable {
  @Override
  public void run() {
    work.run();
  }
}
