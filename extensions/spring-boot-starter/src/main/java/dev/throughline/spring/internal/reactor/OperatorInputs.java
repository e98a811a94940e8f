package dev.throughline.spring.internal.reactor;

import dev.throughline.internal.warnings.Warnings;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Puts a scope between a newly assembled operator and the publishers that feed it.
 *
 * <p>Reactor's hooks can only wrap what comes out of an operator, and never see a sink, a shared
 * {@code Mono} or a constant. The function in {@code sink.asMono().map(function)} would run under
 * the id of whoever emits. So the operator's fields are set.
 */
public final class OperatorInputs implements RuntimeHintsRegistrar {
  private static final String PACKAGE = "reactor.core.publisher";

  /** An operator's way past its source, straight to the source's own logic. */
  private static final String SHORTCUT = "optimizableOperator";

  private static final List<Field> FIELDS =
      Stream.of(
              "FluxOperator",
              "MonoOperator",
              "InternalFluxOperator",
              "InternalMonoOperator",
              "FluxFromMonoOperator",
              "MonoFromFluxOperator",
              "FluxCombineLatest",
              "FluxConcatArray",
              "FluxFirstWithSignal",
              "FluxMerge",
              "FluxUsingWhen",
              "FluxZip",
              "MonoDelayUntil",
              "MonoFirstWithSignal",
              "MonoIgnoreThen",
              "MonoUsingWhen",
              "MonoWhen",
              "MonoZip",
              "ParallelSource")
          .flatMap(name -> fieldsOf(name).stream())
          .toList();

  private static final ClassValue<List<Field>> FIELDS_BY_CLASS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          // Another library's operator may count on the class of its source.
          return type.getPackageName().equals(PACKAGE)
              ? FIELDS.stream().filter(f -> f.getDeclaringClass().isAssignableFrom(type)).toList()
              : List.of();
        }
      };

  /** The fields are final, and a JVM that forbids writing one forbids them all. */
  private static final AtomicBoolean REFUSED = new AtomicBoolean();

  OperatorInputs() {}

  @Override
  public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
    FIELDS.forEach(hints.reflection()::registerField);
  }

  /** Returns whether this is an operator whose inputs are now scoped. */
  static boolean scope(Publisher<?> operator) {
    if (REFUSED.get()) {
      return false;
    }
    List<Field> fields = FIELDS_BY_CLASS.get(operator.getClass());
    try {
      boolean changed = false;
      for (Field field : fields) {
        if (!isShortcut(field)) {
          Object input = field.get(operator);
          Object scoped = scoped(input);
          if (scoped != input) {
            field.set(operator, scoped);
            changed = true;
          }
        }
      }
      for (Field field : fields) {
        if (changed && isShortcut(field)) {
          field.set(operator, null);
        }
      }
      return !fields.isEmpty();
    } catch (IllegalAccessException e) {
      if (!REFUSED.getAndSet(true)) {
        warn(e);
      }
      return false;
    }
  }

  private static @Nullable Object scoped(@Nullable Object input) {
    if (input instanceof Publisher<?>[] inputs) {
      // The array may be the caller's own.
      Publisher<?>[] copy = inputs.clone();
      for (int i = 0; i < copy.length; i++) {
        Publisher<?> scoped = copy[i] == null ? null : ScopedPublishers.of(copy[i]);
        if (copy.getClass().getComponentType().isInstance(scoped)) {
          copy[i] = scoped;
        }
      }
      return copy;
    }
    return input instanceof Publisher<?> publisher ? ScopedPublishers.of(publisher) : input;
  }

  private static boolean isShortcut(Field field) {
    return field.getName().equals(SHORTCUT);
  }

  private static boolean isInput(Field field) {
    Class<?> type = Objects.requireNonNullElse(field.getType().getComponentType(), field.getType());
    return Publisher.class.isAssignableFrom(type)
        && (type.isAssignableFrom(Mono.class) || type.isAssignableFrom(Flux.class));
  }

  private static List<Field> fieldsOf(String name) {
    List<Field> fields = new ArrayList<>();
    try {
      Class<?> type = Class.forName(PACKAGE + "." + name, false, Flux.class.getClassLoader());
      for (Field field : type.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers()) && (isInput(field) || isShortcut(field))) {
          field.setAccessible(true);
          fields.add(field);
        }
      }
      if (fields.isEmpty()) {
        throw new NoSuchFieldException("the inputs of " + name);
      }
    } catch (ReflectiveOperationException | RuntimeException e) {
      warn(e);
    }
    return fields;
  }

  private static void warn(Exception cause) {
    Warnings.warn(
        "This Reactor's operators are closed to us, so the one right after a sink may run under"
            + " the emitter's id. Put hide() after the sink",
        cause);
  }
}
