package dev.throughline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.TraceContext.Origin;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ExportTest extends CoreTest {
  private static final String VALUE = "Zoë 50%+1, a=b;c\n";

  /** Users have stored such lines. Add others beside it, but never change it. */
  private static final String FORMAT_1 =
      "1;order-7;tenant=Zo%C3%AB%2050%25%2B1%2C%20a%3Db%3Bc%0A,userId=u1;1f40bd49";

  private static TraceContext resumed(String text) {
    try (Scope other = Trace.open("other")) {
      Trace.put("theirs", "x");
      try (Scope scope = Trace.resume(text)) {
        return Trace.current();
      }
    }
  }

  @Test
  void theIdAndTheTravellingFieldsAreWrittenInFormat1() {
    TraceConfig.setDefaults(TraceConfig.builder().fields("tenant", "userId=x-user-id").build());
    assertThat(Trace.export()).isNull();

    try (Scope scope = Trace.open("order-7")) {
      Map.of("tenant", VALUE, "userId", "u1", "local", "stays").forEach(Trace::put);
      assertThat(Trace.export()).isEqualTo(FORMAT_1);
    }
  }

  @Test
  void format1OpensWholeUnderAnySettingsAndInAPaddedColumn() {
    TraceConfig.setDefaults(TraceConfig.builder().trustInbound(false).build());

    TraceContext context = resumed(FORMAT_1 + "   ");

    assertThat(context.id()).isEqualTo("order-7");
    assertThat(context.fields()).isEqualTo(Map.of("tenant", VALUE, "userId", "u1"));
    assertThat(context.origin()).isEqualTo(Origin.RECEIVED);
  }

  @Test
  void nullGivesANewIdWithoutAWord() {
    assertThat(resumed(null).origin()).isEqualTo(Origin.MISSING);
    assertThat(resumed(null).fields()).isEmpty();
    assertThat(log.all()).isEmpty();
  }

  @Test
  void aLineThatIsCutOrChangedAnywhereGivesANewIdAndOneWarning() {
    for (int at = 1; at < FORMAT_1.length(); at++) {
      String start = FORMAT_1.substring(0, at);
      for (String damaged : new String[] {start, start + "!" + FORMAT_1.substring(at + 1)}) {
        assertThat(resumed(damaged).origin()).as(damaged).isEqualTo(Origin.REFUSED);
        assertThat(resumed(damaged).id()).hasSize(36);
      }
    }
    assertThat(log.all()).singleElement().asString().doesNotContain("order-7", "other");
  }

  @Test
  void theLongestLineFitsItsStatedLimit() {
    String[] names = IntStream.range(0, 32).mapToObj(i -> "f" + i).toArray(String[]::new);
    TraceConfig.setDefaults(TraceConfig.builder().fields(names).build());

    try (Scope scope = Trace.open("x".repeat(128))) {
      for (String name : names) {
        Trace.put(name, "v".repeat(1020));
      }
      assertThat(Trace.export().length()).isBetween(2_180, 2_188);
      assertThat(resumed(Trace.export()).fields()).containsOnlyKeys("f0", "f1");
    }
    assertThat(log.containing("may take 2048 bytes")).hasSize(1);
  }
}
