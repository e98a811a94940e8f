package dev.throughline.viewer.internal.formats.records;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Builds records from one JSON document's tokens, as they come. The events of a long array or
 * envelope are passed on and forgotten, so only a record's size is limited.
 */
public final class JsonRecords {
  private static final int MAX_RECORD_BYTES = 1 << 20;

  /** Up to this size, an object is seen whole before it is judged to be an envelope. */
  private static final int BATCH_BYTES = 1 << 17;

  /** An object or a list that has not ended, and its key in the one around it. */
  private record Open(
      String key,
      @Nullable Map<String, @Nullable Object> object,
      @Nullable List<@Nullable Object> items) {
    Object value() {
      return object != null ? object : Objects.requireNonNull(items);
    }
  }

  private final List<Open> open = new ArrayList<>();
  private final Predicate<String> isIdKey;
  private final Envelopes envelopes;
  private final Envelopes.Sink sink;
  private final Runnable onTooLong;
  private String key = "";
  private int outerArrays;
  private long heldBytes;
  private boolean isEnvelope;

  /** How deep we are in a record that is too long. */
  private int skippedDepth;

  public JsonRecords(Predicate<String> isIdKey, Envelopes.Sink sink, Runnable onTooLong) {
    this.isIdKey = isIdKey;
    this.sink = sink;
    this.onTooLong = onTooLong;
    envelopes = new Envelopes(isIdKey);
  }

  /** Whether all that has begun has ended. */
  public boolean isWhole() {
    return open.isEmpty() && outerArrays == 0 && skippedDepth == 0;
  }

  /** Whether an object may begin here, as the next of a list. */
  public boolean isInList() {
    return open.isEmpty() ? skippedDepth == 0 : open.get(open.size() - 1).items() != null;
  }

  public boolean isSkipping() {
    return skippedDepth > 0;
  }

  /** Takes the tokens that the parser has, after it was given this many more bytes. */
  public void read(JsonParser json, int bytes) throws IOException {
    heldBytes += bytes;
    if (heldBytes > MAX_RECORD_BYTES && !open.isEmpty() && skippedDepth == 0) {
      skipRecord();
    }
    for (JsonToken token = json.nextToken();
        token != null && token != JsonToken.NOT_AVAILABLE;
        token = json.nextToken()) {
      if (skippedDepth > 0) {
        skippedDepth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
        heldBytes = 0;
      } else if (open.isEmpty() && token != JsonToken.START_OBJECT) {
        if (token.isScalarValue() && outerArrays == 0) {
          throw new IOException("text after the JSON");
        }
        outerArrays += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
      } else {
        take(token, json);
      }
    }
  }

  /** Passes on the whole events of an envelope that is cut off. */
  public void salvage() {
    int list = eventList();
    if (list > 0) {
      dropWhatIsOpenIn(list);
      passOnBatch();
    }
  }

  private void take(JsonToken token, JsonParser json) throws IOException {
    switch (token) {
      case FIELD_NAME -> key = json.currentName();
      case START_OBJECT -> begin(new Open(key, new LinkedHashMap<>(), null));
      case START_ARRAY -> begin(new Open(key, null, new ArrayList<>()));
      case END_OBJECT, END_ARRAY -> end();
      case VALUE_NUMBER_INT -> add(json.getNumberValue());
      case VALUE_NUMBER_FLOAT -> add(json.isNaN() ? json.getText() : json.getDecimalValue());
      case VALUE_TRUE, VALUE_FALSE -> add(json.getBooleanValue());
      case VALUE_NULL -> add(null);
      default -> add(json.getText());
    }
    if (heldBytes > BATCH_BYTES
        && (token.isStructEnd() || token.isScalarValue())
        && !open.isEmpty()
        && isInList()
        && eventList() == open.size() - 1) {
      passOnBatch();
    }
  }

  private void begin(Open inner) {
    if (!open.isEmpty()) {
      add(inner.value());
    }
    open.add(inner);
  }

  private void add(@Nullable Object value) {
    Open top = open.get(open.size() - 1);
    if (top.items() != null) {
      top.items().add(value);
    } else if (top.object() != null) {
      Object earlier = top.object().put(key, value);
      if (earlier != null && !earlier.equals(value) && isIdKey.test(key)) {
        // Of a repeated id key, all values count.
        List<@Nullable Object> all =
            new ArrayList<>(earlier instanceof List<?> several ? several : List.of(earlier));
        all.add(value);
        top.object().put(key, all);
      }
    }
  }

  private void end() {
    Open ended = open.remove(open.size() - 1);
    if (open.isEmpty()) {
      Map<String, @Nullable Object> object = Objects.requireNonNull(ended.object());
      if (!envelopes.takeApart(object, Map.of(), sink) && !isEnvelope) {
        sink.accept(object, false);
      }
      isEnvelope = false;
      heldBytes = 0;
      return;
    }
    Object plain = TypedValues.plain(ended.value());
    if (ended.value() != plain) {
      Open top = open.get(open.size() - 1);
      if (top.items() != null) {
        top.items().set(top.items().size() - 1, plain);
      } else if (top.object() != null) {
        top.object().put(ended.key(), plain);
      }
    }
  }

  /** The place of the outermost open list of events, or -1. */
  private int eventList() {
    for (int i = 1; i < open.size(); i++) {
      Map<String, @Nullable Object> owner = open.get(i - 1).object();
      List<@Nullable Object> items = open.get(i).items();
      if (owner != null && envelopes.isEvent(owner)) {
        return -1;
      }
      if (owner != null
          && items != null
          && envelopes.holdsEvents(owner, open.get(i).key(), items)) {
        return i;
      }
    }
    return -1;
  }

  private void passOnBatch() {
    envelopes.takeApart(Objects.requireNonNull(open.get(0).object()), Map.of(), sink);
    isEnvelope = true;
    heldBytes = 0;
    for (int i = 0; i < open.size(); i++) {
      Object stillOpen = i + 1 < open.size() ? open.get(i + 1).value() : null;
      Open each = open.get(i);
      if (each.items() != null) {
        each.items().subList(0, each.items().size() - (stillOpen == null ? 0 : 1)).clear();
      } else if (each.object() != null) {
        String openKey = open.get(i + 1).key();
        each.object()
            .entrySet()
            .removeIf(entry -> !entry.getKey().equals(openKey) && wasPassedOn(entry));
      }
    }
  }

  private boolean wasPassedOn(Map.Entry<String, @Nullable Object> entry) {
    return envelopes.takeApart(
        Collections.singletonMap(entry.getKey(), entry.getValue()), Map.of(), (record, any) -> {});
  }

  private void skipRecord() {
    onTooLong.run();
    int list = eventList();
    skippedDepth = open.size() - 1 - list;
    if (list < 0) {
      open.clear();
      isEnvelope = false;
    } else {
      dropWhatIsOpenIn(list);
      passOnBatch();
    }
  }

  private void dropWhatIsOpenIn(int list) {
    if (open.size() > list + 1) {
      List<@Nullable Object> items = Objects.requireNonNull(open.get(list).items());
      items.remove(items.size() - 1);
      open.subList(list + 1, open.size()).clear();
    }
  }
}
