package dev.throughline.spring.internal.reactor;

import static dev.throughline.spring.internal.foreign.OperatorFields.isShortcut;

import dev.throughline.internal.foreign.Name;
import dev.throughline.spring.internal.foreign.ReactorNames;
import java.lang.reflect.Field;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

/**
 * Puts a scope between a newly assembled operator and the publishers that feed it.
 *
 * <p>Reactor's hooks can only wrap what comes out of an operator, and never see a sink, a shared
 * {@code Mono} or a constant. The function in {@code sink.asMono().map(function)} would run under
 * the id of whoever emits. So the operator's fields are set.
 */
final class OperatorInputs {
  private static final String PACKAGE = Flux.class.getPackageName();

  /** A missing name leaves the others in use, since each of them prevents wrong ids. */
  private final Map<Field, Name> names = new LinkedHashMap<>();

  private final ClassValue<List<Field>> fieldsByClass =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          List<Field> fields =
              names.keySet().stream()
                  .filter(f -> f.getDeclaringClass().isAssignableFrom(type))
                  .toList();
          boolean hasInputs = fields.stream().anyMatch(field -> !isShortcut(field));
          // Another library's operator may count on the class of its source.
          return hasInputs && type.getPackageName().equals(PACKAGE) ? fields : List.of();
        }
      };

  /** The fields are final, and a JVM that forbids writing one forbids them all. */
  private volatile boolean refused;

  OperatorInputs() {
    ReactorNames.OPERATORS.forEach(this::add);
  }

  private void add(Name operator) {
    try {
      for (Field field : (Field[]) operator.require()) {
        names.put(field, operator);
      }
    } catch (Name.Missing warned) {
      // This operator keeps its inputs.
    }
  }

  /** Returns whether this is an operator whose inputs are now scoped. */
  boolean scope(Publisher<?> operator) {
    if (refused) {
      return false;
    }
    List<Field> fields = fieldsByClass.get(operator.getClass());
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
      refused = true;
      Objects.requireNonNull(names.get(fields.get(0))).failed(e);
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
}
