package dev.throughline.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;

/** Compares JSON as its reader would: further keys do no harm. */
final class Json {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private Json() {}

  static JsonNode parse(String text) throws IOException {
    return MAPPER.readTree(text);
  }

  static List<JsonNode> lines(String text) throws IOException {
    return MAPPER.readerFor(JsonNode.class).<JsonNode>readValues(text).readAll();
  }

  /** The values "(text)" and "(number)" stand for any of that type. */
  static void assertHolds(JsonNode actual, String expected) throws IOException {
    assertHolds(actual, parse(expected), "$");
  }

  private static void assertHolds(JsonNode actual, JsonNode expected, String path) {
    if (expected.isObject()) {
      assertThat(actual.isObject()).as("%s is an object", path).isTrue();
      for (var member : expected.properties()) {
        assertHolds(actual.path(member.getKey()), member.getValue(), path + "." + member.getKey());
      }
    } else if (expected.isArray()) {
      assertThat(actual.isArray()).as("%s is an array", path).isTrue();
      for (int i = 0; i < expected.size(); i++) {
        assertHolds(actual.path(i), expected.get(i), path + "[" + i + "]");
      }
    } else {
      boolean holds =
          switch (expected.asText()) {
            case "(text)" -> actual.isTextual();
            case "(number)" -> actual.isNumber();
            default ->
                (actual.isNumber() && expected.isNumber())
                    ? actual.decimalValue().compareTo(expected.decimalValue()) == 0
                    : actual.equals(expected);
          };
      assertThat(holds).as("%s should be %s, and is [%s]", path, expected, actual).isTrue();
    }
  }
}
