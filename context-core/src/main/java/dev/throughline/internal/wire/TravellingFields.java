package dev.throughline.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.throughline.internal.request.Fields;
import dev.throughline.internal.text.Blanks;
import dev.throughline.internal.warnings.Counts;
import dev.throughline.internal.warnings.Warnings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The fields that {@code throughline.fields} lets out of and into the process. */
public final class TravellingFields {
  public static final int MAX_WIRE_BYTES = 2048;
  private static final int USUAL_BAGGAGE_LENGTH = 80;

  /** A field's name, and the header that it travels in. */
  private record Route(String name, String header, boolean inBaggage) {}

  private final List<Route> routes;
  private final Map<String, String> headerByName;
  private final boolean usesBaggage;

  /** Takes each field's name with the header that it travels in. */
  public TravellingFields(Map<String, String> headers) {
    routes =
        headers.entrySet().stream()
            .map(e -> new Route(e.getKey(), e.getValue(), e.getValue().equals(Baggage.HEADER)))
            .toList();
    headerByName = Map.copyOf(headers);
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
      readBaggage(headers, message, inBaggage);
    }
    Fields.Field[] fields = new Fields.Field[routes.size()];
    int count = 0;
    for (int i = 0; i < routes.size(); i++) {
      Route route = routes.get(i);
      String encoded = route.inBaggage() ? inBaggage[i] : headers.get(message, route.header());
      String value = encoded == null ? null : decode(route, Blanks.trim(encoded), headers);
      if (encoded != null && (value == null || route.name().equals(idKey))) {
        Counts.DROPPED_FIELDS.increment();
      }
      if (value != null && route.name().equals(idKey)) {
        headers.reject(route.header(), route.name() + " is the MDC key of an id");
      } else if (value != null) {
        fields[count++] = new Fields.Field(route.name(), value);
      }
    }
    return Fields.of(fields, count);
  }

  /** Puts each route's value at the route's place. Of several members, the last counts. */
  private <C> void readBaggage(Headers<C> headers, C message, @Nullable String[] values) {
    String whole = headers.getJoined(message, Baggage.HEADER);
    String header = Baggage.withinLimit(whole);
    if (header.length() < whole.length()) {
      headers.reject(
          Baggage.HEADER,
          "members after the first " + Baggage.MAX_PARSED_BYTES + " bytes are not read");
    }
    for (int next = 0; next < header.length(); ) {
      int end = Baggage.endOfMember(header, next);
      int start = Blanks.skip(header, next, end);
      for (int i = 0; i < routes.size(); i++) {
        String value = Baggage.valueIfNamed(header, start, end, routes.get(i).name());
        if (value != null) {
          values[i] = value;
          break;
        }
      }
      next = end + 1;
    }
  }

  private static @Nullable String decode(Route route, String encoded, Headers<?> headers) {
    if (encoded.length() <= Baggage.MAX_PARSED_BYTES) {
      String value = PercentEncoding.decode(encoded);
      if (value == null) {
        if (route.inBaggage()) {
          headers.reject(route.header(), route.name() + " is not percent-encoded UTF-8");
          return null;
        }
        // A header of its own may come from a peer that does not encode, and means "50%".
        value = encoded;
      }
      if (value.length() <= Fields.MAX_VALUE_LENGTH) {
        return value;
      }
    }
    headers.reject(
        route.header(), route.name() + " has more than " + Fields.MAX_VALUE_LENGTH + " characters");
    return null;
  }

  public <C> boolean anyHeaderIn(Headers<C> headers, C message) {
    return routes.stream().anyMatch(route -> headers.get(message, route.header()) != null);
  }

  /** Takes the listed fields' values off a message. A carrier can empty a header, not remove it. */
  public <C> void erase(Headers<C> headers, C message) {
    for (Route route : routes) {
      emptyOwnHeader(route, headers, message);
    }
    if (usesBaggage) {
      List<String> members = Baggage.members(headers.getJoined(message, Baggage.HEADER));
      List<String> others =
          members.stream()
              .filter(member -> !headerByName.containsKey(Baggage.nameOf(member)))
              .toList();
      if (others.size() < members.size()) {
        headers.set(message, Baggage.HEADER, String.join(",", others));
      }
    }
  }

  /** A field that does not fit is left out, and takes any older value on the message with it. */
  public <C> void write(Fields fields, Headers<C> headers, C message) {
    if (routes.isEmpty()) {
      return;
    }
    List<String> members =
        anyInBaggage(fields)
            ? Baggage.members(headers.getJoined(message, Baggage.HEADER))
            : List.of();
    List<String> others = withoutOurs(members, fields);
    String tail = others.isEmpty() ? "" : "," + String.join(",", others);
    int baggageRoom = Baggage.MAX_PARSED_BYTES - (tail.isEmpty() ? 0 : tail.getBytes(UTF_8).length);
    StringBuilder baggage = new StringBuilder(USUAL_BAGGAGE_LENGTH);
    int room = MAX_WIRE_BYTES;
    for (int i = 0; i < routes.size(); i++) {
      Route route = routes.get(i);
      String value = fields.get(route.name());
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
        emptyOwnHeader(route, headers, message);
      } else if (!route.inBaggage()) {
        room -= size;
        headers.set(message, route.header(), encoded);
      } else if (baggage.length() + size > baggageRoom) {
        Warnings.dropped(
            "field",
            route.name(),
            "the baggage header may have " + Baggage.MAX_PARSED_BYTES + " bytes");
      } else {
        room -= size;
        baggage.append(separator).append(route.name()).append('=').append(encoded);
      }
    }
    if (!baggage.isEmpty()) {
      headers.set(message, Baggage.HEADER, baggage.append(tail).toString());
    } else if (others.size() < members.size()) {
      headers.set(message, Baggage.HEADER, String.join(",", others));
    }
  }

  private boolean anyInBaggage(Fields fields) {
    for (int i = 0; i < routes.size(); i++) {
      if (routes.get(i).inBaggage() && fields.has(routes.get(i).name())) {
        return true;
      }
    }
    return false;
  }

  private List<String> withoutOurs(List<String> members, Fields fields) {
    if (members.isEmpty()) {
      return members;
    }
    List<String> others = new ArrayList<>();
    for (String member : members) {
      String name = Baggage.nameOf(member);
      if (!Baggage.HEADER.equals(headerByName.get(name)) || !fields.has(name)) {
        others.add(member);
      }
    }
    return others;
  }

  private static <C> void emptyOwnHeader(Route route, Headers<C> headers, C message) {
    if (!route.inBaggage() && headers.get(message, route.header()) != null) {
      headers.set(message, route.header(), "");
    }
  }
}
