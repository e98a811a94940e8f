package dev.throughline.http;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.throughline.Diagnostics;
import dev.throughline.HopListener;
import dev.throughline.Trace;
import dev.throughline.fixtures.Hops;
import dev.throughline.fixtures.LogLines;
import dev.throughline.fixtures.Seen;
import dev.throughline.http.Site.Container;
import dev.throughline.internal.diagnostics.Places;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.security.Principal;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.slf4j.MDC;

/** Requests here send no id, so that reading it twice would show. */
@ParameterizedClass
@EnumSource(Container.class)
class ServletTest {
  private final Container container;
  private final Seen seen = new Seen();
  private final Hops hops = new Hops();
  private final TraceServletFilter filter = new TraceServletFilter(hops.config());

  ServletTest(Container container) {
    this.container = container;
  }

  /** Checks that the response has one id, that every note has it, and that it was one hop. */
  @CanIgnoreReturnValue
  private Reply fetch(Site.Handler handler, String outcome, String... places) throws Exception {
    try (Site site = Site.start(container, filter, handler)) {
      long before = Diagnostics.counts().getOrDefault("http.received.without-id", 0L);
      Reply reply = site.get("/orders?token=secret", "user-agent: test");
      assertThat(Diagnostics.counts()).containsEntry("http.received.without-id", before + 1);
      assertThat(reply.ids()).as(reply.text()).hasSize(1);
      String id = reply.ids().get(0);
      assertThat(seen.take(places.length))
          .isEqualTo(Stream.of(places).map(place -> place + "=" + id).toList());
      await().until(() -> !hops.ended().isEmpty());
      assertThat(hops.ended())
          .extracting(hop -> hop.context().id() + " " + hop.outcome() + " " + hop.status())
          .containsExactly(id + " " + outcome);
      return reply;
    }
  }

  @Test
  void theIdIsCurrentIsAnAttributeAndIsReported() throws Exception {
    fetch(
        (request, response) -> seen.note("attribute=" + request.getAttribute("requestId")),
        "OK 200",
        "attribute");
    HopListener.Event hop = hops.ended().get(0);
    assertThat(hop.transport() + " " + hop.operation()).isEqualTo("http GET /orders");
    assertThat(hop.details())
        .containsAllEntriesOf(
            Map.of(
                "method",
                "GET",
                "path",
                "/orders",
                "clientAddress",
                Site.HOST,
                "userAgent",
                "test"));
    assertThat(hop.duration()).isPositive();
  }

  @Test
  void oneIdHoldsThroughAForwardAsyncWorkAndTwoAsyncDispatches() throws Exception {
    fetch(
        (request, response) -> {
          seen.at(request.getDispatcherType() + request.getRequestURI());
          switch (request.getRequestURI()) {
            case "/orders" -> request.getRequestDispatcher("/forwarded").forward(request, response);
            case "/forwarded" -> {
              AsyncContext async = request.startAsync();
              // Handed over by a thread that is serving another request.
              Trace.runWithId(
                  "B",
                  () ->
                      async.start(
                          () -> {
                            seen.at("start");
                            async.dispatch("/second");
                          }));
            }
            case "/second" -> request.startAsync().dispatch("/third");
            default -> response.setStatus(201);
          }
        },
        "OK 201",
        "REQUEST/orders",
        "FORWARD/forwarded",
        "start",
        "ASYNC/second",
        "ASYNC/third");
  }

  @Test
  void anAsyncTimeoutsListenerHasTheId() throws Exception {
    fetch(
        (request, response) -> {
          AsyncContext async = request.startAsync();
          async.setTimeout(20);
          async.addListener(
              new AsyncListener() {
                @Override
                public void onTimeout(AsyncEvent event) {
                  seen.at("timeout");
                  response.setStatus(503);
                  async.complete();
                }

                @Override
                public void onComplete(AsyncEvent event) {
                  seen.at("complete");
                }

                @Override
                public void onError(AsyncEvent event) {
                  seen.at("error");
                }

                @Override
                public void onStartAsync(AsyncEvent event) {
                  seen.at("again");
                }
              });
        },
        "FAILED 503",
        "timeout",
        "complete");
  }

  @Test
  void anErrorPageHasTheId() throws Exception {
    Reply reply =
        fetch(
            (request, response) -> {
              seen.at(request.getRequestURI());
              if (request.getDispatcherType() == DispatcherType.REQUEST) {
                throw new IllegalStateException();
              }
              response.getWriter().print("sorry");
            },
            "FAILED 500",
            "/orders",
            "/error");
    assertThat(reply.status() + reply.body()).isEqualTo("500sorry");
  }

  @Test
  void theContainersOwn500HasTheIdAndTheExceptionIsLoggedWithIt() throws Exception {
    RuntimeException failure = new ArithmeticException();
    try (LogLines log = new LogLines()) {
      Reply reply =
          fetch(
              (request, response) -> {
                throw failure;
              },
              "FAILED 500");
      assertThat(reply.status()).isEqualTo(500);
      assertThat(log.containing("HTTP request threw"))
          .extracting(LogLines.Line::id)
          .isEqualTo(reply.ids());
    }
  }

  @Test
  void a404HasTheId() throws Exception {
    assertThat(fetch((request, response) -> response.sendError(404), "OK 404").status())
        .isEqualTo(404);
  }

  @Test
  void aStreamThatFailsHasOneHeader() throws Exception {
    Reply reply =
        fetch(
            (request, response) -> {
              if (request.getDispatcherType() == DispatcherType.REQUEST) {
                seen.at("stream");
                response.getWriter().print("part");
                response.flushBuffer();
                throw new IllegalStateException();
              }
            },
            "FAILED 200",
            "stream");
    assertThat(reply.body()).startsWith("part");
  }

  @Test
  void aResetARenamingAndACopiedHeaderLeaveOneEcho() throws Exception {
    Reply reply =
        fetch(
            (request, response) -> {
              response.reset();
              response.addHeader("X-Request-ID", "a-downstream-echo");
              Trace.setId("renamed");
              response.getOutputStream().close();
            },
            "OK 200");
    assertThat(reply.ids()).containsExactly("renamed");
  }

  @Test
  void initParametersAndTheAttributeAreSettable() throws Exception {
    try (Site site =
        Site.start(
            container,
            context -> {
              new TraceServletFilter().withAttribute("rid").register(context);
              context
                  .getFilterRegistration("throughline")
                  .setInitParameter("throughline.hops", "true");
              Site.serve(
                  context,
                  (request, response) ->
                      response
                          .getWriter()
                          .print(request.getAttribute("rid") + " " + MDC.get("hopId")));
            })) {
      Reply reply = site.get("/", "x-request-id: A");
      assertThat(reply.body()).isEqualTo("A " + String.join(",", reply.header("x-hop-id")));
    }
  }

  @Test
  void theUserIsFoundWhenAuthenticationRunsAfterOurFilter() throws Exception {
    jakarta.servlet.Filter authentication =
        (request, response, chain) -> {
          seen.at("authentication");
          chain.doFilter(
              new HttpServletRequestWrapper((HttpServletRequest) request) {
                @Override
                public Principal getUserPrincipal() {
                  return () -> "ada";
                }
              },
              response);
        };
    try (Site site =
        Site.start(
            container,
            context -> {
              context
                  .addFilter("authentication", authentication)
                  .addMappingForUrlPatterns(null, true, "/*");
              filter.withFields(TraceServletFilter::userId).register(context);
              Site.serve(context, (request, response) -> seen.at(MDC.get("userId")));
            })) {
      site.get("/", "x-request-id: A");
    }
    assertThat(seen.all()).containsExactly("authentication=A", "ada=A");
    assertThat(hops.ended()).extracting(hop -> hop.context().get("userId")).containsExactly("ada");
  }

  @Test
  void aFunctionThatThrowsDoesNotCostTheRequest() throws Exception {
    TraceServletFilter broken =
        filter.withFields(request -> Map.of("n", request.getHeader("absent").strip()));
    try (Site site =
        Site.start(
            container, broken, (request, response) -> response.getWriter().print(Seen.id()))) {
      assertThat(site.get("/", "x-request-id: A").body()).isEqualTo("A");
    }
  }

  @Test
  void anIdUnderAnotherNameIsPointedOut() throws Exception {
    Places.reset();
    try (LogLines log = new LogLines();
        Site site = Site.start(container, filter, (request, response) -> {})) {
      site.get("/", "X-Flow-Id: theirs");
      assertThat(log.containing("add x-flow-id to throughline.also-read")).hasSize(1);
    }
  }
}
