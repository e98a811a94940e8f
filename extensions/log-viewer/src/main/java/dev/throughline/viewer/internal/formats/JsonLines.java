package dev.throughline.viewer.internal.formats;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses lines of JSON. */
final class JsonLines {
  static final int MAX_DEPTH = 200;

  private static final Pattern OPENING =
      Pattern.compile("\\s*+(?:\\{\\s*+[\"}]|\\[\\s*+\\{\\s*+\")");
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS) // Python writes NaN.
          .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
          .build();

  private JsonLines() {}

  static boolean looksLikeJson(String line) {
    return OPENING.matcher(line).lookingAt();
  }

  /** Whether the line is a whole object that is not a container's wrapping. It builds nothing. */
  static boolean isPlainObject(byte[] bytes, int start, int end) {
    try (JsonParser json = JSON.createParser(bytes, start, end - start)) {
      json.nextToken();
      for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
        if (json.nextToken() == JsonToken.VALUE_STRING && key.equals("log")) {
          return false;
        }
        json.skipChildren();
      }
      return json.nextToken() == null;
    } catch (IOException e) {
      return false;
    }
  }

  /** An object, and the values of its id keys; of repeated keys, all count. */
  record Parsed(Map<String, @Nullable Object> object, List<String> ids) {}

  /** Returns null unless the line is whole objects, in a row or in an array. */
  static @Nullable List<Parsed> parse(String line, IdKeys keys) {
    try (JsonParser json = JSON.createParser(line)) {
      List<Parsed> objects = new ArrayList<>();
      for (JsonToken token; (token = json.nextToken()) != null; ) {
        if (token == JsonToken.START_OBJECT) {
          IdKeys.Found ids = keys.new Found();
          objects.add(new Parsed(readObject(json, "", ids), ids.ids()));
        } else if (token.isScalarValue()) {
          return null;
        }
      }
      return objects;
    } catch (IOException | NumberFormatException e) {
      return null;
    }
  }

  private static Map<String, @Nullable Object> readObject(
      JsonParser json, String path, IdKeys.Found ids) throws IOException {
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      Object value =
          readValue(json, json.nextToken().isStructStart() ? path + key + "." : path, ids);
      object.put(key, value);
      ids.offer(path, key, value);
    }
    // Log4j2 can write its context as a list of such pairs.
    if (object.size() == 2 && object.get("key") instanceof String key) {
      ids.offer(path, key, object.get("value"));
    }
    return object;
  }

  private static @Nullable Object readValue(JsonParser json, String path, IdKeys.Found ids)
      throws IOException {
    return switch (json.currentToken()) {
      case START_OBJECT -> readObject(json, path, ids);
      case START_ARRAY -> {
        List<@Nullable Object> items = new ArrayList<>();
        while (json.nextToken() != JsonToken.END_ARRAY) {
          items.add(readValue(json, path, ids));
        }
        yield items;
      }
      case VALUE_NUMBER_INT -> json.getNumberValue();
      case VALUE_NUMBER_FLOAT -> json.isNaN() ? json.getText() : json.getDecimalValue();
      case VALUE_TRUE, VALUE_FALSE -> json.getBooleanValue();
      case VALUE_NULL -> null;
      default -> json.getText();
    };
  }
}
