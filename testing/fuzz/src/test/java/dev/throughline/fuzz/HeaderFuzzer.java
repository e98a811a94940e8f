package dev.throughline.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.TraceContext;
import dev.throughline.fixtures.LogLines;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Jazzer's target. Its argument names a {@link Format}, {@code baggage-in} or {@code baggage-out}.
 */
public final class HeaderFuzzer {
  private static final Pattern WIRE_VALUE = Pattern.compile("[!-~&&[^\",;\\\\]]*");
  private static final int ROOM = 32;
  private static final String PADDING = "x".repeat(8192 - ROOM - 1) + ",";
  private static final LogLines LOG = new LogLines();
  private static Consumer<String> target;

  private HeaderFuzzer() {}

  public static void fuzzerInitialize(String[] arguments) {
    target =
        switch (arguments[0]) {
          case "baggage-in" -> HeaderFuzzer::onlyListedFieldsAreRead;
          case "baggage-out" -> HeaderFuzzer::whatIsWrittenIsReadBack;
          default -> {
            Format format = Format.valueOf(arguments[0].toUpperCase(Locale.ROOT));
            yield value -> idAgreesWithTheRules(format, value);
          }
        };
  }

  public static void fuzzerTestOneInput(byte[] input) {
    target.accept(new String(input, UTF_8));
    // The core turns some exceptions into warnings, which must not hide them here.
    for (LogLines.Line line : LOG.all()) {
      if (line.error() != null) {
        throw new AssertionError(line.message(), line.error());
      }
    }
  }

  private static void idAgreesWithTheRules(Format format, String value) {
    String expected = Objects.requireNonNullElse(format.idIn(value), Subject.MADE);
    assertThat(Subject.read(format.header, value).id()).isEqualTo(expected);

    Map<String, String> outgoing = new HashMap<>(Map.of(format.header, value));
    Subject.PROPAGATOR.inject(outgoing);
    assertThat(outgoing.get(Format.ID.header)).isEqualTo(expected);
  }

  private static void onlyListedFieldsAreRead(String value) {
    TraceContext context =
        Subject.PROPAGATOR.extract(Map.of(Format.ID.header, "abc-1", "baggage", value));
    assertThat(context.id()).isEqualTo("abc-1");
    assertThat(context.fields().keySet()).isSubsetOf("tenant", "city");
    context.fields().values().forEach(v -> assertThat(v.length()).isLessThanOrEqualTo(1024));
    assertThat(Subject.read("x-user", value).fields().keySet()).isSubsetOf("user");
    context.run(() -> Subject.PROPAGATOR.inject(new HashMap<>()));

    // Where the limit cuts through the input, a member is read whole or not at all.
    Map<String, String> nearLimit = Subject.read("baggage", PADDING + value).fields();
    assertThat(nearLimit).isEqualTo(Subject.read("baggage", membersThatFit(value)).fields());
  }

  private static String membersThatFit(String baggage) {
    String kept = baggage;
    while (kept.getBytes(UTF_8).length > ROOM) {
      kept = kept.substring(0, Math.max(0, kept.lastIndexOf(',')));
    }
    return kept;
  }

  /** The input's first line is the baggage of others, and the rest is our field's value. */
  private static void whatIsWrittenIsReadBack(String input) {
    int end = Math.max(0, input.indexOf('\n'));
    String others = input.substring(0, end);
    String value = input.substring(Math.min(end + 1, input.length()));

    Map<String, String> message = Subject.write(others, "tenant", value);
    assertThat(message.get(Format.ID.header)).isEqualTo("sender");
    assertThat(members(message.get("baggage"), false)).isEqualTo(members(others, false));
    // Only such a value is sure to be within the limits, however it is encoded.
    if (value.getBytes(UTF_8).length <= 600) {
      List<String> ours = members(message.get("baggage"), true);
      assertThat(ours).hasSize(1);
      String encoded = ours.get(0).substring("tenant=".length());
      assertThat(encoded).matches(WIRE_VALUE);
      assertThat(URLDecoder.decode(encoded.replace("+", "%2B"), UTF_8)).isEqualTo(value);
      assertThat(Subject.PROPAGATOR.extract(message).get("tenant")).isEqualTo(value);
      assertThat(Subject.PROPAGATOR.extract(Subject.write("", "user", value)).get("user"))
          .isEqualTo(value);
    }
  }

  private static List<String> members(String baggage, boolean ours) {
    return Stream.of(baggage.split(","))
        .map(member -> member.replaceAll("\\A[ \t]+|[ \t]+\\z", ""))
        .filter(member -> !member.isEmpty() && member.matches("(?s)tenant[ \t]*=.*") == ours)
        .toList();
  }
}
