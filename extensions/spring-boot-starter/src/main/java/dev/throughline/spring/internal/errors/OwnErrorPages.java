package dev.throughline.spring.internal.errors;

import dev.throughline.errors.CodedException;
import dev.throughline.internal.foreign.Name;
import dev.throughline.spring.internal.foreign.StarterNames;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.web.server.AbstractConfigurableWebServerFactory;

/**
 * The failures that an application answers for itself, after the servlet has given up. Boot 3 and 4
 * keep the types concerned in different packages, so they are found by name.
 */
final class OwnErrorPages {
  private static final int MAX_CAUSES = 16;

  private final boolean all;
  private final List<Object> statuses = new ArrayList<>();
  private final List<Class<?>> exceptions = new ArrayList<>();

  /** Reads what a started application has. */
  OwnErrorPages(ListableBeanFactory beans) {
    all = read(beans);
  }

  /** Notes the pages, and returns whether the application answers every failure, or may do so. */
  private boolean read(ListableBeanFactory beans) {
    if (!StarterNames.ERROR_CONTROLLERS.works() || !StarterNames.ERROR_PAGES.works()) {
      return true;
    }
    try {
      for (var server : beans.getBeansOfType(AbstractConfigurableWebServerFactory.class).values()) {
        Collection<?> pages = server.getErrorPages();
        for (Object page : pages) {
          add(page);
        }
      }
      return StarterNames.ERROR_CONTROLLERS.isLibraryThere()
          && hasOwn(beans, StarterNames.ERROR_CONTROLLER.type());
    } catch (Name.Missing warned) {
      return true;
    }
  }

  /** Whether there is a bean of this type that is not Boot's. */
  private static boolean hasOwn(ListableBeanFactory beans, Class<?> kind) {
    return Stream.of(beans.getBeanNamesForType(kind))
        .map(beans::getType)
        .anyMatch(type -> type == null || !type.getName().startsWith("org.springframework.boot."));
  }

  /** Whether the application has given this failure a code, and so asks for our reply. */
  static boolean isCoded(Throwable failure) {
    return causesOf(failure).anyMatch(CodedException.class::isInstance);
  }

  boolean answers(int status) {
    return all || statuses.contains(status);
  }

  boolean answers(Throwable failure) {
    return causesOf(failure)
            .anyMatch(cause -> exceptions.stream().anyMatch(type -> type.isInstance(cause)))
        || (answers(500) && !isCoded(failure));
  }

  private void add(Object page) throws Name.Missing {
    if (StarterNames.PAGE_EXCEPTION.call(page) instanceof Class<?> type) {
      exceptions.add(type);
    } else if (StarterNames.PAGE_STATUS.call(page) instanceof Integer status) {
      statuses.add(status);
    }
  }

  private static Stream<Throwable> causesOf(Throwable failure) {
    return Stream.iterate(failure, cause -> cause != null, Throwable::getCause).limit(MAX_CAUSES);
  }
}
