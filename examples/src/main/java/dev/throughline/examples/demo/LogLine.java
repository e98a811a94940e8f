package dev.throughline.examples.demo;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.time.Instant;
import java.time.format.DateTimeParseException;

/** A line that a service printed. What it lacks is empty. */
record LogLine(
    Instant time, String service, String level, String id, String tenant, String message) {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Keeps text that is no JSON line, such as the JVM's own, as the message. */
  static LogLine parse(String service, String text) {
    try {
      JsonNode line = JSON.readTree(text);
      return new LogLine(
          Instant.parse(line.path("timestamp").asText()),
          service,
          line.path("level").asText(),
          line.path("requestId").asText(),
          line.path("tenant").asText(),
          line.path("message").asText());
    } catch (JsonProcessingException | DateTimeParseException e) {
      return new LogLine(Instant.now(), service, "", "", "", text);
    }
  }
}
