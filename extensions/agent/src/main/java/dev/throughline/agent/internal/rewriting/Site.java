package dev.throughline.agent.internal.rewriting;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One change to a class.
 *
 * @param owner the class, with dots; a leading star stands for any text in the name of the class or
 *     of a direct supertype, and such a class need not fit
 * @param method how the name and descriptor of each changed method begin
 * @param kind where in the method the change is
 * @param call for a change at a call, how the called name and descriptor begin
 * @param callee the runtime's method that is called, or null to add a field
 * @param values what it is given
 */
public record Site(
    String owner,
    String method,
    Kind kind,
    String call,
    @Nullable Method callee,
    List<Value> values) {
  /** Where a change is. */
  public enum Kind {
    /** A field for a context, if the class is not loaded yet. */
    FIELD,
    /** At the start. */
    ENTRY,
    /** At the start, and what it returns is closed at the end, however the method ends. */
    AROUND,
    /** At the start, and what it returns replaces the first value, which is an argument. */
    ARGUMENT,
    /** Before each return. */
    EXIT,
    /** As {@link #EXIT}, with the result first, which is replaced by what it returns. */
    RESULT,
    /** Before each call of a method. */
    BEFORE_CALL,
    /** After each call of a constructor, with the new object first. */
    AFTER_NEW,
    /** In place of each call of a method, with its receiver and arguments. */
    INSTEAD_OF_CALL
  }

  /** Adds a field to a class. */
  public static Site field(String owner) {
    return new Site(owner, "", Kind.FIELD, "", null, List.of());
  }

  /** Begins a change to a method. Finish it with {@link #calls}. */
  public static Site at(Kind kind, String owner, String method) {
    return new Site(owner, method, kind, "", null, List.of());
  }

  /** Names the call that the change is at. */
  public Site ofCall(String called) {
    return new Site(owner, method, kind, called, callee, values);
  }

  /** Names the runtime's method. */
  public Site calls(Class<?> type, String name, Value... given) {
    for (Method each : type.getMethods()) {
      if (each.getName().equals(name) && Modifier.isStatic(each.getModifiers())) {
        return new Site(owner, method, kind, call, each, List.of(given));
      }
    }
    throw new IllegalArgumentException(name);
  }

  boolean isPattern() {
    return owner.startsWith("*");
  }
}
