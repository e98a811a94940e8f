package dev.throughline.spring.internal.errors;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.throughline.errors.Problem;
import java.util.List;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebExceptionHandler;
import reactor.core.publisher.Mono;

/** Answers in place of Boot's default WebFlux error handler, where that would choose 500 or 404. */
public final class ReactiveProblems implements WebExceptionHandler, Ordered {
  private static final List<String> OF_THE_OLD_BODY =
      List.of("content-disposition", "content-encoding", "content-range", "etag", "last-modified");

  private final ListableBeanFactory beans;

  /** The beans are read at a failure, since this is one of them. */
  public ReactiveProblems(ListableBeanFactory beans) {
    this.beans = beans;
  }

  /** Just ahead of Boot's handler. Of equals, the application's come first. */
  @Override
  public int getOrder() {
    return -2;
  }

  /** Whether a handler of the application's would have its turn before Boot's, or in its place. */
  private boolean precedesOwnHandler() {
    return beans
        .getBeanProvider(WebExceptionHandler.class)
        .orderedStream()
        .dropWhile(handler -> !equals(handler))
        .skip(1)
        .map(handler -> handler.getClass().getName())
        .takeWhile(name -> !name.startsWith("org.springframework.boot."))
        .anyMatch(name -> !name.startsWith("org.springframework."));
  }

  @Override
  public Mono<Void> handle(ServerWebExchange exchange, Throwable failure) {
    ServerHttpResponse response = exchange.getResponse();
    int chosen = statusChosenFor(failure);
    if (response.isCommitted()
        || (chosen != 0 && chosen != 404)
        || (!OwnErrorPages.isCoded(failure) && precedesOwnHandler())) {
      return Mono.error(failure);
    }
    Problem problem = chosen == 404 ? Problem.unknownRoute() : Problem.report(failure);
    response.setStatusCode(HttpStatusCode.valueOf(problem.status()));
    HttpHeaders headers = response.getHeaders();
    // Not remove(), whose signature differs in Spring 6 and 7.
    OF_THE_OLD_BODY.forEach(name -> headers.put(name, List.of()));
    headers.set("content-type", Problem.CONTENT_TYPE);
    headers.setContentLength(problem.json().length());
    return response.writeWith(
        Mono.just(response.bufferFactory().wrap(problem.json().getBytes(UTF_8))));
  }

  /** The status that Spring gives this failure; 0 if it has none of its own. */
  private static int statusChosenFor(Throwable failure) {
    if (failure instanceof ErrorResponse known) {
      return known.getStatusCode().value();
    }
    ResponseStatus declared =
        AnnotatedElementUtils.findMergedAnnotation(failure.getClass(), ResponseStatus.class);
    return declared == null ? 0 : declared.code().value();
  }
}
