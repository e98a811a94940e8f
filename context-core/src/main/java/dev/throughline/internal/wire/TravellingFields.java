package dev.throughline.internal.wire;

import dev.throughline.internal.request.Fields;
import dev.throughline.internal.text.Blanks;
import dev.throughline.internal.warnings.Warnings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The fields that {@code throughline.fields} lets out of and into the process. */
public final class TravellingFields {
  public static final int MAX_WIRE_BYTES = 2048;

  /** A field's name, the header that it travels in, and its place in the setting. */
  private record Route(String name, String header, int index) {
    boolean inBaggage() {
      return header.equals(Baggage.HEADER);
    }
  }

  private final Map<String, Route> routes = new LinkedHashMap<>();
  private final boolean usesBaggage;

  /** Takes each field's name with the header that it travels in. */
  public TravellingFields(Map<String, String> headers) {
    headers.forEach((name, header) -> routes.put(name, new Route(name, header, routes.size())));
    usesBaggage = headers.containsValue(Baggage.HEADER);
  }

  public boolean isEmpty() {
    return routes.isEmpty();
  }

  public <C> Fields read(Headers<C> headers, C message, String idKey) {
    if (routes.isEmpty()) {
      return Fields.NONE;
    }
    @Nullable String[] inBaggage = new String[routes.size()];
    if (usesBaggage) {
      for (String member : Baggage.inboundMembers(headers.getJoined(message, Baggage.HEADER))) {
        Route route = routes.get(Baggage.nameOf(member));
        if (route != null) {
          inBaggage[route.index()] = Baggage.valueOf(member);
        }
      }
    }
    List<Fields.Field> fields = new ArrayList<>(routes.size());
    for (Route route : routes.values()) {
      String encoded =
          route.inBaggage() ? inBaggage[route.index()] : headers.get(message, route.header());
      String value = encoded == null ? null : decode(route, Blanks.trim(encoded));
      if (value != null && Fields.accepts(route.name(), value, idKey)) {
        fields.add(new Fields.Field(route.name(), value));
      }
    }
    return Fields.of(fields);
  }

  private static @Nullable String decode(Route route, String encoded) {
    if (encoded.length() <= Baggage.MAX_PARSED_BYTES) {
      String value = PercentEncoding.decode(encoded);
      if (value == null) {
        if (route.inBaggage()) {
          Warnings.rejected(route.header(), route.name() + " is not percent-encoded UTF-8");
          return null;
        }
        // A header of its own may come from a peer that does not encode, and means "50%".
        value = encoded;
      }
      if (value.length() <= Fields.MAX_VALUE_LENGTH) {
        return value;
      }
    }
    Warnings.rejected(
        route.header(), route.name() + " has more than " + Fields.MAX_VALUE_LENGTH + " characters");
    return null;
  }

  public <C> boolean anyHeaderIn(Headers<C> headers, C message) {
    return routes.values().stream().anyMatch(route -> headers.get(message, route.header()) != null);
  }

  /** Takes the listed fields' values off a message. A carrier can empty a header, not remove it. */
  public <C> void erase(Headers<C> headers, C message) {
    for (Route route : routes.values()) {
      if (!route.inBaggage() && headers.get(message, route.header()) != null) {
        headers.set(message, route.header(), "");
      }
    }
    if (usesBaggage) {
      List<String> members = Baggage.members(headers.getJoined(message, Baggage.HEADER));
      List<String> others =
          members.stream().filter(member -> !routes.containsKey(Baggage.nameOf(member))).toList();
      if (others.size() < members.size()) {
        headers.set(message, Baggage.HEADER, String.join(",", others));
      }
    }
  }

  public <C> void write(Fields fields, Headers<C> headers, C message) {
    if (routes.isEmpty()) {
      return;
    }
    @Nullable String[] values = new String[routes.size()];
    for (int i = 0; i < fields.size(); i++) {
      Route route = routes.get(fields.at(i).name());
      if (route != null) {
        values[route.index()] = fields.at(i).value();
      }
    }
    StringBuilder baggage = new StringBuilder();
    int room = MAX_WIRE_BYTES;
    for (Route route : routes.values()) {
      String value = values[route.index()];
      if (value == null) {
        continue;
      }
      String encoded = PercentEncoding.encode(value);
      String separator = baggage.isEmpty() ? "" : ",";
      int size =
          encoded.length()
              + (route.inBaggage()
                  ? separator.length() + route.name().length() + 1
                  : route.header().length());
      if (size > room) {
        Warnings.dropped(
            "field", route.name(), "fields may take " + MAX_WIRE_BYTES + " bytes of a message");
      } else if (route.inBaggage()) {
        room -= size;
        baggage.append(separator).append(route.name()).append('=').append(encoded);
      } else {
        room -= size;
        headers.set(message, route.header(), encoded);
      }
    }
    if (!baggage.isEmpty()) {
      for (String member : Baggage.members(headers.getJoined(message, Baggage.HEADER))) {
        Route route = routes.get(Baggage.nameOf(member));
        if (route == null || !route.inBaggage() || values[route.index()] == null) {
          baggage.append(',').append(member);
        }
      }
      headers.set(message, Baggage.HEADER, baggage.toString());
    }
  }
}
