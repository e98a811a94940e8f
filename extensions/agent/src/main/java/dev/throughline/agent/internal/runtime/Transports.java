package dev.throughline.agent.internal.runtime;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Passes a library's objects to the agent's installers, which this package cannot name. */
public final class Transports {
  /** Runs one step of an installer. */
  public interface Steps {
    /**
     * Returns the step's result, or null.
     *
     * @param owner the rewritten class
     */
    @Nullable Object run(String step, Class<?> owner, Object... values);
  }

  private static volatile @Nullable Steps steps;

  private Transports() {}

  /** Called once, before anything is rewritten. */
  public static void use(Steps installers) {
    steps = installers;
  }

  /** Shows an object to a step. */
  public static void prepare(String step, Class<?> owner, Object target) {
    var unused = enter(step, owner, target);
  }

  /** Returns the scope that a step opens, or null. */
  public static @Nullable Object enter(String step, Class<?> owner, Object target) {
    return Objects.requireNonNull(steps).run(step, owner, target);
  }

  /** Lets a step replace an argument, unless that is null. */
  public static @Nullable Object replace(@Nullable Object argument, String step, Class<?> owner) {
    Object other = argument == null ? null : enter(step, owner, argument);
    return other == null ? argument : other;
  }

  /** Lets a step replace what a method returns. */
  public static Object amend(
      Object result, String step, Class<?> owner, Object source, Object detail) {
    Object amended = Objects.requireNonNull(steps).run(step, owner, result, source, detail);
    return amended == null ? result : amended;
  }
}
