package dev.throughline.compatibility;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.TraceConfig;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
  private record Setting(String key, String variable, String value) {}

  // No value is the default, so a name that is ignored shows.
  private static final List<Setting> SETTINGS =
      List.of(
          new Setting("throughline.header", "THROUGHLINE_HEADER", "x-id"),
          new Setting("throughline.header-case", "THROUGHLINE_HEADER_CASE", "as-given"),
          new Setting("throughline.also-read", "THROUGHLINE_ALSO_READ", "b3,cf-ray"),
          new Setting("throughline.trust-inbound", "THROUGHLINE_TRUST_INBOUND", "false"),
          new Setting("throughline.echo", "THROUGHLINE_ECHO", "no"),
          new Setting("throughline.fields", "THROUGHLINE_FIELDS", "userId=x-user"),
          new Setting("throughline.hosts", "THROUGHLINE_HOSTS", "orders"),
          new Setting("throughline.own-packages", "THROUGHLINE_OWN_PACKAGES", "com.acme"),
          new Setting("throughline.generator", "THROUGHLINE_GENERATOR", "counter"),
          new Setting("throughline.id-prefix", "THROUGHLINE_ID_PREFIX", "web-"),
          new Setting("throughline.hops", "THROUGHLINE_HOPS", "yes"),
          new Setting("throughline.hop-header", "THROUGHLINE_HOP_HEADER", "x-step"),
          new Setting(
              "throughline.hop-listeners",
              "THROUGHLINE_HOP_LISTENERS",
              "dev.throughline.logging.AccessLog"),
          new Setting("throughline.mdc", "THROUGHLINE_MDC", "off"),
          new Setting("throughline.mdc-key", "THROUGHLINE_MDC_KEY", "rid"),
          new Setting("throughline.strict", "THROUGHLINE_STRICT", "on"));

  private static final String GIVEN =
      "[x-id, AS_GIVEN, [b3, cf-ray], false, false, {userId=x-user}, [orders], [com.acme],"
          + " true, x-step, 1, false, rid, true] web-a";

  /** Prints the defaults of its process. */
  static final class Defaults {
    private Defaults() {}

    public static void main(String[] args) {
      System.out.println(describe(TraceConfig.defaults()));
    }
  }

  private static String describe(TraceConfig config) {
    return List.of(
            config.header(),
            config.headerCase(),
            config.alsoRead(),
            config.trustInbound(),
            config.echo(),
            config.fields(),
            config.hosts(),
            config.ownPackages(),
            config.hops(),
            config.hopHeader(),
            config.hopListeners().size(),
            config.mdc(),
            config.mdcKey(),
            config.strict())
        + " "
        + config.generator().newId();
  }

  private static String defaultsWith(Map<String, String> environment, List<String> options)
      throws Exception {
    List<String> arguments = new ArrayList<>(options);
    arguments.addAll(
        List.of("-cp", System.getProperty("java.class.path"), Defaults.class.getName()));
    try (Java java = Java.start(environment, arguments)) {
      return java.finish("").out();
    }
  }

  @Test
  void everyKeyIsReadFromAMap() {
    Map<String, String> given = SETTINGS.stream().collect(toMap(Setting::key, Setting::value));
    assertThat(describe(TraceConfig.from(given))).isEqualTo(GIVEN);
    assertThat(TraceConfig.keys()).containsAll(given.keySet());
  }

  @Test
  void everyKeyIsReadFromSystemProperties() throws Exception {
    List<String> options = SETTINGS.stream().map(s -> "-D" + s.key() + "=" + s.value()).toList();
    assertThat(defaultsWith(Map.of(), options)).contains(GIVEN);
  }

  @Test
  void everyEnvironmentVariableIsRead() throws Exception {
    var environment = SETTINGS.stream().collect(toMap(Setting::variable, Setting::value));
    assertThat(defaultsWith(environment, List.of())).contains(GIVEN);
  }

  @Test
  void theDefaultsStay() throws Exception {
    assertThat(defaultsWith(Map.of(), List.of()))
        .contains(
            "[x-request-id, LOWER, [x-correlation-id, traceparent], true, true, {}, [*], [], false, x-hop-id,"
                + " 0, true, requestId, false]")
        .containsPattern("] \\w{8}-\\w{4}-4\\w{3}-\\w{4}-\\w{12}");
  }

  @ParameterizedTest
  @CsvSource({
    "uuid4, .{14}4.{21}",
    "uuid7, .{14}7.{21}",
    "uuid1, .{14}1.{21}",
    "short, [0-9a-f]{8}",
    "counter, [a-z]+",
    "sequence, \\d+@.+/[0-9a-f]{24}-\\d{16}"
  })
  void everyGeneratorKeepsItsName(String name, String shape) {
    assertThat(TraceConfig.from(Map.of("throughline.generator", name)).generator().newId())
        .matches(shape);
  }
}
