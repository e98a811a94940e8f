package org.example.pump;

import java.util.function.Consumer;

/** The task of a library that the agent has never met. */
public record Pump(Runnable work) implements Runnable, Consumer<Object> {
  @Override
  public void run() {
    work.run();
  }

  @Override
  public void accept(Object result) {
    work.run();
  }
}
