package dev.throughline.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Fields as the JSON object that a row holds. */
final class FieldsColumn {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final TypeReference<Map<String, @Nullable Object>> FIELDS =
      new TypeReference<>() {};

  private FieldsColumn() {}

  static String toJson(@Nullable Object plainValue) {
    try {
      return JSON.writeValueAsString(plainValue);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Map<String, @Nullable Object> read(@Nullable String json) throws IOException {
    return json == null ? Map.of() : Collections.unmodifiableMap(JSON.readValue(json, FIELDS));
  }
}
