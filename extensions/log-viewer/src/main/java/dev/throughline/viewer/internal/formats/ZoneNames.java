package dev.throughline.viewer.internal.formats;

import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The abbreviations of time zones. The JDK's parser takes EST for New York, also in summer. */
final class ZoneNames {
  /** Each name with the offsets that it may stand for, the likeliest first. */
  private static final String TABLE =
      """
      Z +00, UTC +00, GMT +00, WET +00, WEST +01, BST +01, CET +01, CEST +02, MEZ +01, MESZ +02,
      EET +02, EEST +03, MSK +03, WAT +01, SAST +02, CAT +02, EAT +03, IDT +03, PKT +05,
      IST +05:30 +01 +02, ICT +07, WIB +07, HKT +08, SGT +08, PHT +08, JST +09, KST +09, AWST +08,
      ACST +09:30, ACDT +10:30, AEST +10, AEDT +11, NZST +12, NZDT +13, NST -03:30, NDT -02:30,
      BRT -03, ART -03, AST -04 +03, ADT -03, EST -05, EDT -04, CST -06 +08, CDT -05, MST -07,
      MDT -06, PST -08, PDT -07, AKST -09, AKDT -08, HST -10
      """;

  private static final Map<String, List<ZoneOffset>> OFFSETS = new HashMap<>();

  static {
    for (String row : TABLE.strip().split(",\\s+", -1)) {
      String[] words = row.split(" ", -1);
      OFFSETS.put(words[0], Stream.of(words).skip(1).map(ZoneOffset::of).toList());
    }
  }

  private ZoneNames() {}

  static String pattern() {
    return String.join("|", OFFSETS.keySet());
  }

  static List<ZoneOffset> offsetsOf(String name) {
    return OFFSETS.getOrDefault(name, List.of());
  }
}
