package dev.throughline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.entry;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Public, because settings name its nested classes. */
public class TraceConfigTest extends CoreTest {
  /** A user's generator and listener. */
  public static final class Custom implements IdGenerator, HopListener {
    @Override
    public String newId() {
      return "custom";
    }
  }

  @Test
  void theDefaults() {
    TraceConfig config = TraceConfig.defaults();
    assertThat(config.header()).isEqualTo("x-request-id");
    assertThat(config.alsoRead()).containsExactly("x-correlation-id", "traceparent");
    assertThat(List.of(config.trustInbound(), config.echo(), config.mdc())).containsOnly(true);
    assertThat(List.of(config.hops(), config.strict())).containsOnly(false);
    assertThat(config.fields()).isEmpty();
    assertThat(config.mdcKey()).isEqualTo("requestId");
    assertThat(TraceConfig.from(Map.of("bootstrap.servers", "x"))).isSameAs(config);
  }

  @Test
  void valuesAreAcceptedAsPeopleTypeThem() {
    TraceConfig config =
        TraceConfig.from(
            Map.of(
                "throughline.header",
                " X-Trace ",
                "throughline.header-case",
                " Lower",
                "throughline.also-read",
                List.of("B3 , X-Other", "cf-ray"),
                "throughline.trust-inbound",
                "FALSE ",
                "Throughline.Echo",
                false,
                "throughline.fields",
                "tenant , userId = X-User-Id,",
                "throughline.generator",
                Custom.class.getName() + " ",
                "throughline.hop-listeners",
                List.of(Custom.class, new Custom())));

    assertThat(config.header()).isEqualTo("x-trace");
    assertThat(config.alsoRead()).containsExactly("b3", "x-other", "cf-ray");
    assertThat(List.of(config.trustInbound(), config.echo())).containsOnly(false);
    assertThat(config.fields())
        .containsExactly(entry("tenant", "baggage"), entry("userId", "x-user-id"));
    assertThat(config.generator().newId()).isEqualTo("custom");
    assertThat(config.hopListeners()).hasSize(2);
    assertThat(TraceConfig.from(Map.of("throughline.also-read", "None")).alsoRead()).isEmpty();
    assertThat(log.all()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "header, 'x request', letters",
    "header, '', letters",
    "header, id-bin, -bin",
    "header, traceparent, throughline.also-read",
    "header, Baggage, owns",
    "also-read, 'a,b c', letters",
    "trust-inbound, maybe, true or false",
    "fields, 'a b', name=header",
    "fields, requestId, MDC key",
    "fields, 'a=x-a,b=x-a', other field",
    "fields, a=x-request-id, no id",
    "own-packages, com/acme, Java package",
    "own-packages, *, Java package",
    "hosts, example.com:8080, without a port",
    "hosts, https://example.com, without a port",
    "generator, uuid5, uuid7",
    "generator, java.lang.String, IdGenerator",
    "id-prefix, 'a b', letters",
    "hop-header, x-request-id, other than",
    "debug-field, 'a,b', one field",
    "header-case, upper, lower or as-given",
    "hop-listeners, no.such.Class, HopListener",
    "mdc-key, '', letters"
  })
  void aBadValueNamesTheKeyAndWhatIsAllowed(String key, String value, String allowed) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> TraceConfig.from(Map.of("throughline." + key, value)))
        .withMessageStartingWith("throughline." + key + " cannot be")
        .withMessageContaining(allowed);
  }

  @ParameterizedTest
  @CsvSource({
    "throughline.heder, throughline.header",
    "throughline.alsoRead, throughline.also-read",
    "throughlin.fields, throughline.fields"
  })
  void aMisspelledKeyNamesTheNearest(String typed, String nearest) {
    assertThat(TraceConfig.from(Map.of(typed, "x"))).isSameAs(TraceConfig.defaults());
    assertThat(log.containing(typed)).singleElement().asString().contains("nearest is " + nearest);
  }

  @Test
  void systemPropertiesAreTheDefaultsAndABadOneFailsAtStartUp() {
    System.setProperty("throughline.generator", "counter");
    Propagator<Map<String, String>> propagator = Propagator.of("map", Carrier.forMap());
    assertThat(propagator.extract(Map.of()).id()).isEqualTo("a");
    assertThat(TraceConfig.builder().build().generator().newId()).isEqualTo("b");
    assertThat(Trace.callWithId(Trace::requireId)).isEqualTo("c");

    System.setProperty("throughline.echo", "maybe");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Propagator.of("map", Carrier.forMap()))
        .withMessageContaining("throughline.echo");
  }

  @Test
  void hostsMatchWholeNamesAndSubdomains() {
    TraceConfig config =
        TraceConfig.from(Map.of("throughline.hosts", "Orders, *.Corp.example, [::1]"));
    assertThat(List.of("orders", "ORDERS.", "a.b.corp.example", "::1", "[::1]"))
        .allMatch(config::sendsTo);
    assertThat(
            List.of("orders.example", "corp.example", "evilcorp.example", "a.corp.example.net", ""))
        .noneMatch(config::sendsTo);
    assertThat(TraceConfig.defaults().sendsTo("anywhere")).isTrue();
    assertThat(TraceConfig.from(Map.of("throughline.hosts", "none")).sendsTo("anywhere")).isFalse();
  }

  @Test
  void propertiesIncludeTheirDefaults() {
    Properties base = new Properties();
    base.setProperty("throughline.header", "x-base");
    assertThat(TraceConfig.from(new Properties(base)).header()).isEqualTo("x-base");
  }

  @Test
  void systemPropertiesComeBeforeTheEnvironment() throws Exception {
    ProcessBuilder child =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            System.getProperty("java.class.path"),
            "-Dthroughline.header=x-property",
            PrintDefaults.class.getName());
    child.directory(Files.createDirectories(Path.of("target", "child")).toFile());
    child.environment().put("THROUGHLINE_HEADER", "x-variable");
    child.environment().put("THROUGHLINE_ALSO_READ", "B3, cf-ray");
    assertThat(new String(child.start().getInputStream().readAllBytes(), UTF_8))
        .contains("x-property [b3, cf-ray]");
  }

  /** Runs in a JVM with an environment of its own. */
  public static final class PrintDefaults {
    private PrintDefaults() {}

    public static void main(String[] args) {
      System.out.println(TraceConfig.defaults().header() + " " + TraceConfig.defaults().alsoRead());
    }
  }

  @Test
  void aMisspelledVariableNamesTheNearest() {
    assertThat(SettingsTable.KEYS.inVariables(Map.of("THROUGHLINE_ALSOREAD", "b3", "PATH", "")))
        .isEmpty();
    assertThat(log.all()).singleElement().asString().contains("THROUGHLINE_ALSO_READ");
  }
}
