package dev.throughline.spring.internal.errors;

import dev.throughline.errors.ProblemServletFilter;
import dev.throughline.spring.internal.foreign.NameHints;
import dev.throughline.spring.internal.foreign.StarterNames;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.util.function.SingletonSupplier;

/** A {@link ProblemServletFilter} that is not shown what the application's error pages answer. */
public final class ServletProblems implements Filter {
  /** Keeps the names of Boot's error pages in a native image. */
  public static final class Hints implements RuntimeHintsRegistrar {
    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
      NameHints.add(hints, StarterNames.ERROR_CONTROLLERS, StarterNames.ERROR_PAGES);
    }
  }

  private final Filter problems = new ProblemServletFilter();
  private final Supplier<OwnErrorPages> own;

  /** The beans are read at the first request, since filters are made before most of them. */
  public ServletProblems(ListableBeanFactory beans) {
    own = SingletonSupplier.of(() -> new OwnErrorPages(beans))::obtain;
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    OwnErrorPages pages = own.get();
    List<Exception> theirs = new ArrayList<>(1);
    problems.doFilter(
        request,
        response,
        (same, watchedFor404) -> {
          try {
            chain.doFilter(same, pages.answers(404) ? response : watchedFor404);
          } catch (IOException | ServletException | RuntimeException e) {
            if (!pages.answers(e)) {
              throw e;
            }
            theirs.add(e);
          }
        });
    for (Exception failure : theirs) {
      if (failure instanceof IOException io) {
        throw io;
      } else if (failure instanceof ServletException servlet) {
        throw servlet;
      }
      throw (RuntimeException) failure;
    }
  }
}
