package dev.throughline.spring.internal.foreign;

import dev.throughline.internal.foreign.Name;
import dev.throughline.internal.foreign.Part;
import java.lang.reflect.Field;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.util.ReflectionUtils;

/** A field that has no public getter. While its part lacks a name, nothing here does anything. */
public record MessagingSlot(Part part, Name owner, Name field) {
  /** Declares a field of a class, or of one of its superclasses. */
  static MessagingSlot of(Part part, Name owner, String field) {
    return new MessagingSlot(part, owner, part.name(owner + "." + field, () -> find(owner, field)));
  }

  static Field find(Name owner, String name) throws Name.Missing {
    Field field = Objects.requireNonNull(ReflectionUtils.findField(owner.type(), name));
    field.setAccessible(true);
    return field;
  }

  /** Calls {@code use} with what the field holds, if the bean is of the class that has it. */
  public <T> void read(Object bean, Class<T> type, Consumer<@Nullable T> use) {
    Object target = behindProxy(bean);
    if (!part.works() || !isOwner(target.getClass())) {
      return;
    }
    T value;
    try {
      value = type.cast(field.get(target));
    } catch (Name.Missing | ClassCastException e) {
      field.failed(e);
      return;
    }
    use.accept(value);
  }

  /** As {@link #read}, unless the field is empty. */
  public <T> void ifSet(Object bean, Class<T> type, Consumer<T> use) {
    read(
        bean,
        type,
        value -> {
          if (value != null) {
            use.accept(value);
          }
        });
  }

  /** Replaces what the field holds, unless it is empty. A refusal switches the part off. */
  public <T> void replace(Object bean, Class<T> type, UnaryOperator<T> change) {
    ifSet(
        bean,
        type,
        own -> {
          try {
            field.set(behindProxy(bean), change.apply(own));
          } catch (Name.Missing | IllegalStateException | LinkageError e) {
            field.failed(e);
          }
        });
  }

  /** A proxy's own fields are empty. */
  private static Object behindProxy(Object bean) {
    return Objects.requireNonNullElse(AopProxyUtils.getSingletonTarget(bean), bean);
  }

  /** By name, since the library may be absent. */
  private boolean isOwner(@Nullable Class<?> type) {
    return type != null && (type.getName().equals(owner.text()) || isOwner(type.getSuperclass()));
  }
}
