package dev.throughline.examples.demo;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CheckTest {
  private final Map<Request, String> echoedIds = new LinkedHashMap<>();
  private final List<LogLine> log = new ArrayList<>();

  @BeforeEach
  void writeAFaultlessRun() {
    log.add(line("gateway", "", "", "ready"));
    for (Request request : Request.ALL) {
      String id = request.ownId().isEmpty() ? request.item() + "-id" : request.ownId();
      echoedIds.put(request, id);
      request
          .route()
          .forEach(service -> log.add(line(service, id, request.tenant(), request.item())));
    }
  }

  @Test
  void faultlessRunPasses() {
    assertThat(faults()).isEmpty();
  }

  @Test
  void lostIdFails() {
    replace(line("notifier", "", "", "lamp"));
    assertThat(faults()).containsExactly("lamp: notifier logged the id [], not [lamp-id]");
  }

  @Test
  void anotherRequestsIdFails() {
    replace(line("orders", "piano-id", "", "lamp"));
    assertThat(faults()).containsExactly("lamp: orders logged the id [piano-id], not [lamp-id]");
  }

  @Test
  void lostOrLeakedFieldFails() {
    replace(line("orders", "lamp-id", "acme", "lamp"));
    replace(line("notifier", "kettle-id", "", "kettle"));
    assertThat(faults())
        .containsExactly(
            "lamp: orders logged the tenant [acme], not []",
            "kettle: notifier logged the tenant [], not [acme]");
  }

  @Test
  void missingHopFails() {
    log.remove(line("notifier", "lamp-id", "", "lamp"));
    assertThat(faults()).singleElement().asString().startsWith("lamp: its lines came from");
  }

  @Test
  void idOutsideARequestFails() {
    log.add(line("billing", "lamp-id", "", "idle"));
    assertThat(faults()).singleElement().asString().startsWith("billing logged \"idle\"");
  }

  @Test
  void replyWithoutAnIdFails() {
    echoedIds.put(Request.ALL.get(0), "");
    assertThat(faults()).containsExactly("teapot: the reply had no id");
  }

  @Test
  void sharedIdFails() {
    echoedIds.put(Request.ALL.get(3), "lamp-id");
    assertThat(faults()).contains("piano: another request also has the id lamp-id");
  }

  private List<String> faults() {
    return Check.faults(echoedIds, log);
  }

  private void replace(LogLine with) {
    log.replaceAll(
        line ->
            line.service().equals(with.service()) && line.message().equals(with.message())
                ? with
                : line);
  }

  private static LogLine line(String service, String id, String tenant, String message) {
    return new LogLine(Instant.EPOCH, service, "INFO", id, tenant, message);
  }
}
