package dev.throughline.viewer.internal.formats;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.throughline.viewer.internal.formats.records.JsonRecords;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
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
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(MAX_DEPTH)
                  .maxStringLength(4 * LineSplitter.MAX_LINE_BYTES)
                  .build())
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

  /** A record, and whether it was taken from an envelope. */
  record Parsed(Map<String, @Nullable Object> object, boolean exported) {}

  /** Returns null unless the line is whole objects, in a row or in an array. */
  static @Nullable List<Parsed> parse(String line, IdKeys keys) {
    List<Parsed> objects = new ArrayList<>();
    // A line that was cut from an array has kept its comma.
    String text = line.endsWith("},") ? line.substring(0, line.length() - 1) : line;
    try (JsonParser json = JSON.createParser(text)) {
      new JsonRecords(
              keys::isIdKey,
              (object, exported) -> objects.add(new Parsed(object, exported)),
              () -> {})
          .read(json, 0);
      return objects;
    } catch (IOException | NumberFormatException e) {
      return null;
    }
  }

  /** The one object that a text is, or null. */
  static @Nullable Map<String, @Nullable Object> objectOf(String text, IdKeys keys) {
    List<Parsed> objects = text.startsWith("{") && looksLikeJson(text) ? parse(text, keys) : null;
    return objects != null && objects.size() == 1 ? objects.get(0).object() : null;
  }

  static JsonParser parserOfPieces() {
    try {
      return JSON.createNonBlockingByteArrayParser();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
