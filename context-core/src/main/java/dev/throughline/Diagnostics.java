package dev.throughline;

import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.internal.diagnostics.PassedOver;
import dev.throughline.internal.diagnostics.Places;
import dev.throughline.internal.diagnostics.Traffic;
import dev.throughline.internal.foreign.Register;
import dev.throughline.internal.mdc.InheritedMdc;
import dev.throughline.internal.ownership.OwnCode;
import dev.throughline.internal.settings.Snapshot;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.slf4j.MDC;

/**
 * What Throughline has done in this process, and what is in effect. Thread-safe.
 *
 * <pre>{@code
 * long lost = Diagnostics.counts().getOrDefault("kafka.sent.outside-request", 0L);
 * System.out.println(lost == 0 ? "no id was lost" : Diagnostics.report());
 * }</pre>
 *
 * @since 0.3.0
 */
public final class Diagnostics {
  private static final String PROBE = "throughline-probe";

  private Diagnostics() {}

  /**
   * Returns the counts since this process started, as an immutable map that is sorted by key. Each
   * transport that has been set up has these keys, after its name and a dot: {@code
   * received.with-id}, {@code received.without-id}, {@code received.refused}, {@code
   * sent.in-request} and {@code sent.outside-request}. No key holds a peer's text.
   */
  public static Map<String, Long> counts() {
    return Collections.unmodifiableMap(Traffic.counts());
  }

  /**
   * Returns text for people: the settings and their sources, the adapters in use, and the places
   * where ids were lost. It holds no id or field of any request. Its layout may change.
   */
  public static String report() {
    ProcessSettings settings = ProcessSettings.check();
    Snapshot values = settings.values();
    return String.join(
        "\n",
        section(
            "Settings",
            SettingsTable.ALL.stream()
                .map(row -> "%s (%s)".formatted(values.show(row), values.layerOf(row)))
                .toList()),
        section("Transports", List.copyOf(Traffic.transports())),
        section("Adapters in use", Adapters.lines()),
        section("The application's code", OwnCode.describe(settings.defaults().ownPackages())),
        section("Names that other libraries lack", Register.misses()),
        section("Places where ids were lost", Places.lines()),
        section("Tasks that the agent passed over", PassedOver.lines()),
        section("MDC", List.of(mdcState(settings))),
        section("Counts", counts().entrySet().stream().map(Object::toString).toList()));
  }

  private static String section(String title, List<String> lines) {
    return title + "\n  " + (lines.isEmpty() ? "none" : String.join("\n  ", lines)) + "\n";
  }

  private static String mdcState(ProcessSettings settings) {
    String key = settings.shownKey();
    if (key == null) {
      return "off, because throughline.mdc is false";
    }
    if (!PROBE.equals(TraceContext.ofId(PROBE).call(() -> MDC.get(key)))) {
      return "does not work: SLF4J has no logging back end that keeps an MDC, so no line has an id";
    }
    return "works: put %X{"
        + key
        + "} in your log pattern"
        + (InheritedMdc.isPassedOn() ? ". New threads may inherit it, so wrap every pool" : "");
  }
}
