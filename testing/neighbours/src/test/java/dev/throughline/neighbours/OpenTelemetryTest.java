package dev.throughline.neighbours;

import static dev.throughline.fixtures.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Scope;
import dev.throughline.Trace;
import io.opentelemetry.api.baggage.Baggage;
import io.opentelemetry.api.baggage.propagation.W3CBaggagePropagator;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.ContextPropagators;
import io.opentelemetry.context.propagation.TextMapPropagator;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.testing.exporter.InMemorySpanExporter;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OpenTelemetryTest {
  private static final Baggage THEIR_BAGGAGE =
      Baggage.builder().put("plan", "gold, 50%").put("city", "Köln").build();
  private static final Map<String, String> OUR_FIELDS =
      Map.of("tenant", "Zoë 東京 50%+1, a=b;c", "userId", "u 1");

  private final InMemorySpanExporter spans = InMemorySpanExporter.create();

  @AutoClose
  private final OpenTelemetrySdk openTelemetry =
      OpenTelemetrySdk.builder()
          .setTracerProvider(
              SdkTracerProvider.builder()
                  .addSpanProcessor(SimpleSpanProcessor.create(spans))
                  .build())
          .setPropagators(
              ContextPropagators.create(
                  TextMapPropagator.composite(
                      W3CTraceContextPropagator.getInstance(), W3CBaggagePropagator.getInstance())))
          .build();

  private final Span request = openTelemetry.getTracer("test").spanBuilder("request").startSpan();

  @ParameterizedTest
  @EnumSource
  void ourIdAndTheirTraceAndBaggageAllArrive(Installation installation) throws Exception {
    Arrival arrival = exchange(installation, THEIR_BAGGAGE);

    assertThat(arrival.ours().id()).isEqualTo("abc-1");
    assertThat(arrival.headers().get("x-request-id")).containsExactly("abc-1");

    SpanData sending = finished(SpanKind.CLIENT, SpanKind.PRODUCER);
    SpanData handling = finished(SpanKind.SERVER, SpanKind.CONSUMER);
    assertThat(sending.getParentSpanContext()).isEqualTo(request.getSpanContext());
    assertThat(arrival.headers().get("traceparent"))
        .containsExactly(
            String.join(
                "-",
                "00",
                sending.getTraceId(),
                sending.getSpanId(),
                sending.getSpanContext().getTraceFlags().asHex()));
    assertThat(handling.getParentSpanId()).isEqualTo(sending.getSpanId());
    assertThat(Span.fromContext(arrival.theirs()).getSpanContext())
        .isEqualTo(handling.getSpanContext());
    assertThat(Baggage.fromContext(arrival.theirs()).asMap())
        .containsAllEntriesOf(THEIR_BAGGAGE.asMap());

    assertThat(Trace.currentId()).isNull();
    assertThat(Span.current().getSpanContext().isValid()).isFalse();
  }

  @ParameterizedTest
  @EnumSource
  void ourFieldsArriveWhenTheyHaveNoBaggage(Installation installation) throws Exception {
    Arrival arrival = exchange(installation, Baggage.empty());

    assertThat(arrival.ours().fields()).isEqualTo(OUR_FIELDS);
    assertThat(Baggage.fromContext(arrival.theirs()).getEntryValue("tenant"))
        .isEqualTo(OUR_FIELDS.get("tenant"));
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.MATCH_ANY,
      names = {".*_THEN_OUR.*"})
  void ourFieldsJoinTheirBaggageWhenWeWriteLast(Installation installation) throws Exception {
    Arrival arrival = exchange(installation, THEIR_BAGGAGE);

    assertThat(arrival.ours().fields()).isEqualTo(OUR_FIELDS);
    assertThat(arrival.headers().get("baggage")).hasSize(1);
  }

  /** OpenTelemetry replaces the baggage header, whoever wrote it. */
  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.MATCH_ANY,
      names = {".*_THEN_THEIR.*"})
  void onlyFieldsWithTheirOwnHeaderArriveWhenTheyWriteBaggageLast(Installation installation)
      throws Exception {
    Arrival arrival = exchange(installation, THEIR_BAGGAGE);

    assertThat(arrival.ours().fields()).isEqualTo(Map.of("userId", OUR_FIELDS.get("userId")));
  }

  /** Their baggage holds whatever came in, so it has an old copy of a field that we then change. */
  @ParameterizedTest
  @EnumSource
  void whoeverWritesLastDecidesAFieldThatBothHold(Installation installation) throws Exception {
    Arrival arrival = exchange(installation, Baggage.builder().put("tenant", "old").build());

    assertThat(arrival.ours().get("tenant"))
        .isEqualTo(installation.oursFirst ? "old" : OUR_FIELDS.get("tenant"));
  }

  private Arrival exchange(Installation installation, Baggage baggage) throws Exception {
    try (Link link = installation.connect(openTelemetry)) {
      try (var theirs = Context.root().with(request).with(baggage).makeCurrent();
          Scope ours = Trace.open("abc-1")) {
        OUR_FIELDS.forEach(Trace::put);
        link.send();
      }
      return link.receive();
    }
  }

  private SpanData finished(SpanKind... kinds) {
    return await()
        .until(
            () ->
                spans.getFinishedSpanItems().stream()
                    .filter(span -> List.of(kinds).contains(span.getKind()))
                    .filter(span -> span.getTraceId().equals(request.getSpanContext().getTraceId()))
                    .toList(),
            found -> found.size() == 1)
        .get(0);
  }
}
