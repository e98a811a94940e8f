package dev.throughline.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.throughline.internal.ids.Ids;
import dev.throughline.internal.request.Fields;
import dev.throughline.internal.warnings.Warnings;
import java.util.Collection;
import java.util.HexFormat;
import java.util.StringJoiner;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * A request as one line: {@code 1;id;name=value,name=value;checksum}. Users store it, so every
 * later release must read it. Without the checksum, a column that is too short would give a wrong
 * id.
 */
public record Exported(String id, Fields fields) {
  private static final String VERSION = "1";
  private static final int MAX_LENGTH = Ids.MAX_LENGTH + TravellingFields.MAX_WIRE_BYTES + 12;

  /** Writes the id, and those of the fields that are listed and fit. */
  public String toText(Collection<String> listed) {
    StringJoiner members = new StringJoiner(",");
    for (String name : listed) {
      String value = fields.get(name);
      if (value == null) {
        continue;
      }
      String member = name + "=" + PercentEncoding.encode(value);
      if (members.length() + 1 + member.length() <= TravellingFields.MAX_WIRE_BYTES) {
        members.add(member);
      } else {
        Warnings.dropped(
            "field", name, "fields may take " + TravellingFields.MAX_WIRE_BYTES + " bytes");
      }
    }
    String body = VERSION + ";" + id + ";" + members;
    return body + ";" + checksum(body);
  }

  /** Null if the text is damaged. Blanks around it, as a column may add, do no harm. */
  public static @Nullable Exported parse(String stored, String idKey) {
    String text = stored.strip();
    String[] parts = text.length() <= MAX_LENGTH ? text.split(";", -1) : new String[0];
    if (parts.length != 4
        || !parts[0].equals(VERSION)
        || !Ids.isValid(parts[1])
        || !parts[3].equals(checksum(text.substring(0, text.lastIndexOf(';'))))) {
      return null;
    }
    Fields fields = Fields.NONE;
    for (String member : Baggage.members(parts[2])) {
      String name = Baggage.nameOf(member);
      String value = PercentEncoding.decode(member.substring(member.indexOf('=') + 1));
      if (value != null && Fields.accepts(name, value, idKey) && fields.hasRoomFor(name)) {
        fields = fields.with(name, value);
      }
    }
    return new Exported(parts[1], fields);
  }

  private static String checksum(String body) {
    CRC32 sum = new CRC32();
    sum.update(body.getBytes(UTF_8));
    return HexFormat.of().toHexDigits((int) sum.getValue());
  }
}
