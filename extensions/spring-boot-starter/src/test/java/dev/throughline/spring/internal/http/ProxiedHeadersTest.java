package dev.throughline.spring.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import java.net.URI;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.http.HttpHeaders;

class ProxiedHeadersTest {
  @AfterEach
  void forgetSettings() {
    TraceConfig.setDefaults(null);
  }

  @Test
  void aCopiedIdGivesWayUnderEachNameAndOneThatARouteSetWins() {
    TraceConfig.setDefaults(TraceConfig.builder().alsoWrite("x-legacy-id").build());
    ProxiedHeaders proxied = new ProxiedHeaders();
    HttpHeaders given = new HttpHeaders();
    given.set("X-Request-Id", "copied");
    given.set("X-Legacy-Id", "copied-too");
    Map<String, String> cameIn = proxied.idsIn(given::getFirst);
    URI target = URI.create("http://127.0.0.1/");
    try (Scope request = Trace.open("ours")) {
      HttpHeaders sent = proxied.toSend(given, cameIn, Trace.current(), target);
      assertThat(sent.getValuesAsList("x-request-id")).containsExactly("ours");
      assertThat(sent.getValuesAsList("x-legacy-id")).containsExactly("ours");

      given.set("X-Legacy-Id", "routed");
      sent = proxied.toSend(given, cameIn, Trace.current(), target);
      assertThat(sent.getValuesAsList("x-request-id")).containsExactly("routed");
    }
  }
}
