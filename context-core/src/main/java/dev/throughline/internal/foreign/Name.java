package dev.throughline.internal.foreign;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A class or member of another library. A use that is refused, as a write to a final field can be,
 * counts as a missing name: it switches the {@link Part} off, and throws a {@link Missing} for the
 * part's code to catch.
 */
public final class Name {
  /** The name could not be used. Its part has warned already. */
  public static final class Missing extends Exception {
    private static final long serialVersionUID = 1;

    private Missing(Name name) {
      super(name.toString());
    }
  }

  private interface Use {
    @Nullable Object of(Object found) throws ReflectiveOperationException;
  }

  private final Part part;
  private final @Nullable Name owner;
  private final String text;
  private final Part.Search search;
  private volatile @Nullable Object found;

  Name(Part part, @Nullable Name owner, String text, Part.Search search) {
    this.part = part;
    this.owner = owner;
    this.text = text;
    this.search = search;
  }

  /** Declares a field of this class, to be read or written. */
  public Name field(String name) {
    return member(name, () -> opened(type().getDeclaredField(name)));
  }

  /** Declares a method of this class, to be called. */
  public Name method(String name, Class<?>... parameters) {
    return member(name, () -> opened(type().getDeclaredMethod(name, parameters)));
  }

  /** Declares a constructor of this class that has one parameter, of the other name's class. */
  public Name constructor(Name parameter) {
    return member("<init>", () -> opened(type().getDeclaredConstructor(parameter.type())));
  }

  /** Declares a method of this class that is only looked for on the stack. */
  @CanIgnoreReturnValue
  public Name frame(String method) {
    return member(
        method,
        () ->
            Stream.of(type().getDeclaredMethods())
                .filter(each -> each.getName().equals(method))
                .findAny()
                .orElseThrow(() -> new NoSuchMethodException(method)));
  }

  private Name member(String name, Part.Search memberSearch) {
    return part.add(new Name(part, this, name, memberSearch));
  }

  /** A class's binary name, or a member's simple one. */
  public String text() {
    return text;
  }

  /** Whether this is the object's own class. */
  public boolean isClassOf(Object object) {
    return object.getClass().getName().equals(text);
  }

  /** Whether the frame is of this method, or of any method of this class. */
  public boolean isAt(StackWalker.StackFrame frame) {
    return owner == null
        ? frame.getClassName().equals(text)
        : owner.isAt(frame) && frame.getMethodName().equals(text);
  }

  /** Returns this class. */
  public Class<?> type() throws Missing {
    return (Class<?>) require();
  }

  /** Reads this field; {@code target} is null for a static one. */
  public @Nullable Object get(@Nullable Object target) throws Missing {
    return use(field -> ((Field) field).get(target));
  }

  /** Reads this field. A value of another type counts as a missing name. */
  public <T> @Nullable T get(Object target, Class<T> type) throws Missing {
    return type.cast(use(field -> type.cast(((Field) field).get(target))));
  }

  /** Writes this field. */
  public void set(Object target, @Nullable Object value) throws Missing {
    use(
        field -> {
          ((Field) field).set(target, value);
          return null;
        });
  }

  /** Calls this method on an object (null for a static one), or this constructor with it. */
  @CanIgnoreReturnValue
  public @Nullable Object call(@Nullable Object object, Object... arguments) throws Missing {
    return use(
        member ->
            member instanceof Method method
                ? method.invoke(object, arguments)
                : ((Constructor<?>) member).newInstance(object));
  }

  /** Reports that a use which the compiler linked has failed. */
  public void failed(Throwable cause) {
    part.miss(this, cause);
  }

  @CanIgnoreReturnValue
  private @Nullable Object use(Use use) throws Missing {
    Object member = require();
    try {
      return use.of(member);
    } catch (InvocationTargetException e) {
      // The name is there. What the library threw is about this one object.
      throw new IllegalStateException(this + " threw", e.getCause());
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      failed(e);
      throw new Missing(this);
    }
  }

  /** Returns the class or member, or whatever else the search found. */
  public Object require() throws Missing {
    resolve();
    Object known = found;
    if (known == null) {
      throw new Missing(this);
    }
    return known;
  }

  void resolve() {
    try {
      if (found == null) {
        if (part.isTakenAway(this)) {
          throw new NoSuchFieldException(text);
        }
        found = search.find();
      }
    } catch (Exception | LinkageError e) {
      failed(e);
    }
  }

  void forget() {
    found = null;
  }

  private static AccessibleObject opened(AccessibleObject member) {
    member.setAccessible(true);
    return member;
  }

  @Override
  public String toString() {
    return owner == null ? text : owner + "." + text;
  }
}
