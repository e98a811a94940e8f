package dev.throughline.grpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.throughline.Diagnostics;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.fixtures.LoggedContract;
import dev.throughline.fixtures.Seen;
import io.grpc.ClientInterceptor;
import io.grpc.ClientInterceptors;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;
import io.grpc.stub.MetadataUtils;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class GrpcContractTest extends LoggedContract {
  @Override
  protected boolean canCarry(String value) {
    // gRPC refuses a call with over 8 KiB of headers, and turns what is not ASCII into "?".
    return value.length() < 8000;
  }

  @Override
  protected void receive(TraceConfig config, Map<String, String> headers, Runnable handler)
      throws Exception {
    AtomicReference<Metadata> echoed = new AtomicReference<>();
    try (Wire wire = new Wire(new TraceServerInterceptor(config))) {
      wire.answer(
          request -> {
            handler.run();
            return Seen.id();
          });
      String id =
          Wire.call(
              ClientInterceptors.intercept(
                  wire.bare,
                  attach(headers),
                  MetadataUtils.newCaptureMetadataInterceptor(echoed, new AtomicReference<>())));
      assertThat(echoed.get().getAll(Wire.ID)).containsExactly(id);
    }
  }

  @Override
  protected List<Map.Entry<String, String>> send(TraceConfig config, Map<String, String> headers)
      throws Exception {
    List<Map.Entry<String, String>> arrived = new CopyOnWriteArrayList<>();
    try (Wire wire = new Wire()) {
      wire.serve(
          Wire.UNARY,
          (call, received) -> {
            for (String name : received.keys()) {
              received.getAll(Wire.key(name)).forEach(value -> arrived.add(Map.entry(name, value)));
            }
            call.close(Status.ABORTED, new Metadata());
            return new ServerCall.Listener<>() {};
          });
      assertThatThrownBy(
              () ->
                  Wire.call(
                      ClientInterceptors.intercept(
                          wire.bare, new TraceClientInterceptor(config), attach(headers))))
          .hasMessageContaining("ABORTED");
    }
    return arrived;
  }

  private static ClientInterceptor attach(Map<String, String> headers) {
    Metadata metadata = new Metadata();
    headers.forEach((name, value) -> metadata.put(Wire.key(name), value));
    return MetadataUtils.newAttachHeadersInterceptor(metadata);
  }

  @Test
  void anExcludedAuthorityGetsNothingOfOurs() throws Exception {
    for (String port : List.of("", ":*")) {
      TraceConfig config =
          TraceConfig.builder().exclude("localhost" + port, "127.0.0.1" + port).build();
      Map<String, Long> before = sentCounts();
      assertThat(send(config, Map.of()))
          .extracting(Map.Entry::getKey)
          .doesNotContain("x-request-id");
      assertThat(send(config, Map.of("x-request-id", "not valid")))
          .contains(Map.entry("x-request-id", "not valid"));
      assertThat(sentCounts()).isEqualTo(before);
    }
    assertThat(send(TraceConfig.builder().exclude("*.example").build(), Map.of()))
        .extracting(Map.Entry::getKey)
        .contains("x-request-id");
  }

  private static Map<String, Long> sentCounts() {
    Map<String, Long> counts = new HashMap<>(Diagnostics.counts());
    counts
        .entrySet()
        .removeIf(count -> !count.getKey().startsWith("grpc.sent") || count.getValue() == 0);
    return counts;
  }

  @Test
  void ofRepeatedIdsTheLastCountsAndRepeatedBaggageIsJoined() throws Exception {
    try (Wire wire =
        new Wire(new TraceServerInterceptor(TraceConfig.builder().fields("a", "b").build()))) {
      wire.answer(request -> Seen.id() + Trace.current().fields());
      Metadata repeated = new Metadata();
      for (String name : List.of("a", "b")) {
        repeated.put(Wire.ID, name);
        repeated.put(Wire.key("baggage"), name + "=1");
      }
      assertThat(
              Wire.call(
                  ClientInterceptors.intercept(
                      wire.bare, MetadataUtils.newAttachHeadersInterceptor(repeated))))
          .isEqualTo("b{a=1, b=1}");
    }
  }
}
