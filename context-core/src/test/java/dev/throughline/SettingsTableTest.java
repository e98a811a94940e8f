package dev.throughline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.entry;

import dev.throughline.fixtures.Hops;
import dev.throughline.internal.settings.Layer;
import dev.throughline.internal.settings.Setting;
import dev.throughline.internal.settings.Snapshot;
import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Public, because settings name its nested classes. */
public class SettingsTableTest extends CoreTest {
  @Test
  void theManualHasEachRowWithItsDefault() throws Exception {
    List<String> documented =
        Files.readAllLines(Path.of("../docs/settings.md")).stream()
            .filter(line -> line.startsWith("| `throughline."))
            .map(line -> line.replace("`", "").split("\\|", -1))
            .map(c -> c[1].strip() + " " + c[2].strip() + " " + c[3].contains("process-wide"))
            .toList();

    assertThat(documented)
        .containsExactlyInAnyOrderElementsOf(
            SettingsTable.ALL.stream()
                .map(
                    row ->
                        String.join(
                            " ",
                            row.key(),
                            row.defaultText().isEmpty() ? "none" : row.defaultText(),
                            "" + row.is(Setting.Trait.PROCESS_WIDE)))
                .toList());
  }

  @Test
  void eachValueRemembersItsLayer() {
    System.setProperty("throughline.echo", "false");
    TraceConfig.setDefaults(TraceConfig.builder().hops(true).build());
    Propagator.of("map", Carrier.forMap(), TraceConfig.builder().mdcKey("rid").build());

    Snapshot values = ProcessSettings.get().values();
    assertThat(
            Stream.of(
                    SettingsTable.HEADER,
                    SettingsTable.ECHO,
                    SettingsTable.HOPS,
                    SettingsTable.MDC_KEY)
                .map(values::layerOf))
        .containsExactly(Layer.BUILT_IN, Layer.SYSTEM_PROPERTIES, Layer.SET_DEFAULTS, Layer.OWN);
  }

  @Test
  void aClientsProcessWideSettingOutlastsLowerLayersThatComeLater() {
    Propagator.of("map", Carrier.forMap(), TraceConfig.builder().mdcKey("rid").build());

    System.setProperty("throughline.echo", "false");
    Propagator.of("map", Carrier.forMap());
    assertThat(Trace.callWithId("A", CoreTest::mdc)).containsOnlyKeys("rid");
    TraceConfig.setDefaults(TraceConfig.builder().mdcKey("lower").build());
    assertThat(Trace.callWithId("A", CoreTest::mdc)).containsOnlyKeys("rid");
    TraceConfig.setDefaults(null);
    assertThat(Trace.callWithId("A", CoreTest::mdc)).containsOnlyKeys("requestId");
  }

  @Test
  void aConfigThatIsPassedWithEachMessageChangesNothingAfterItsFirstUse() {
    List<TraceConfig> configs =
        Stream.of("a", "b").map(key -> TraceConfig.builder().mdcKey(key).build()).toList();
    configs.forEach(config -> Propagator.of("map", Carrier.forMap(), config));
    ProcessSettings snapshot = ProcessSettings.get();

    for (TraceConfig config : List.of(configs.get(0), configs.get(1).toBuilder().build())) {
      Propagator.of("map", Carrier.forMap(), config).receive(Map.of(), "op").run(() -> {});
      assertThat(ProcessSettings.get()).isSameAs(snapshot);
    }
  }

  /** Sets up parts of its own as it is made. */
  public static final class Forwarding implements HopListener, IdGenerator {
    static final AtomicInteger MADE = new AtomicInteger();
    static final Hops HEARD = new Hops();

    public Forwarding() {
      MADE.incrementAndGet();
      Propagator.of("audit", Carrier.forMap());
      Propagator.of("audit", Carrier.forMap(), TraceConfig.builder().echo(false).build());
      Trace.runWithId(() -> {});
    }

    @Override
    public void hopEnded(Event event) {
      HEARD.hopEnded(event);
    }

    @Override
    public String newId() {
      return "made";
    }
  }

  @Test
  void aNamedClassThatSetsUpPartsIsMadeOnceWhileOtherThreadsWaitForIt() throws Exception {
    System.setProperty("throughline.hop-listeners", Forwarding.class.getName());
    System.setProperty("throughline.generator", Forwarding.class.getName());
    Runnable hop =
        () -> Propagator.of("map", Carrier.forMap()).receive(Map.of(), "op").run(() -> {});
    var pool = Executors.newFixedThreadPool(4);
    Callable<Object> task = Executors.callable(hop);
    pool.invokeAll(List.of(task, task, task, task));
    pool.shutdown();

    assertThat(Forwarding.MADE).as("as the listener, and as the generator").hasValue(2);
    assertThat(Forwarding.HEARD.outcomes()).hasSize(4).containsOnly("made OK");
  }

  @Test
  void aByteOrderMarkBeforeTheFirstKeyIsSkipped() throws Exception {
    String file = "\uFEFFthroughline.trust-inbound=false \n";
    Properties fromBytes = new Properties();
    fromBytes.load(new ByteArrayInputStream(file.getBytes(UTF_8)));
    Properties fromText = new Properties();
    fromText.load(new StringReader(file));

    assertThat(List.of(fromBytes, fromText)).noneMatch(p -> TraceConfig.from(p).trustInbound());
    assertThat(log.all()).isEmpty();
  }

  @Test
  void yamlsMapsAndListsWorkNestedOrFlattened() {
    Map<String, String> headers = new LinkedHashMap<>();
    headers.put("userId", "x-user-id");
    headers.put("tenant", null);
    for (Map<String, ?> given :
        List.<Map<String, ?>>of(
            Map.of("throughline.fields", headers),
            Map.of(
                "throughline", Map.of("fields", List.of("tenant", Map.of("userId", "x-user-id")))),
            Map.of("throughline.fields.userId", "x-user-id", "throughline.fields.tenant", ""),
            Map.of(
                "throughline.fields[0]", "tenant", "throughline.fields[1].userId", "x-user-id"))) {
      assertThat(TraceConfig.from(given).fields())
          .containsOnly(entry("tenant", "baggage"), entry("userId", "x-user-id"));
    }
    assertThat(
            TraceConfig.from(
                    Map.of("throughline.also-read[10]", "b", "throughline.also-read.9", "a"))
                .alsoRead())
        .containsExactly("a", "b");
    assertThat(log.all()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"hosts, .orders", "also-read, .b3", "own-packages, [0].com", "fields, [0].name"})
  void aMapThatMeansNothingIsRefusedByName(String name, String below) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> TraceConfig.from(Map.of("throughline." + name + below, "tenant")))
        .withMessageStartingWith("throughline." + name + " cannot be");
  }

  @Test
  void aSettingThatIsTypedAsASwitchGetsAHint() {
    TraceConfig.from(
        Map.of("throughline.trust-inbound.enabled", "false", "throughline.kafka.enabled", "no"));

    assertThat(log.all())
        .singleElement()
        .asString()
        .contains("nearest is throughline.trust-inbound");
  }

  /** Runs where nothing has been set up yet. */
  public static final class FirstUse {
    private FirstUse() {}

    public static void main(String[] args) throws Exception {
      System.setProperty("throughline.echo", "flase");
      var pool = Executors.newSingleThreadScheduledExecutor();
      Runnable task = () -> {};
      int refused = 0;
      for (Callable<?> part :
          List.<Callable<?>>of(
              () -> Trace.wrap(pool),
              () -> Trace.wrap(task),
              () -> Trace.wrapSupplier(() -> 1),
              () -> Trace.bindId(task),
              () -> Trace.current().executor(pool))) {
        try {
          part.call();
        } catch (IllegalArgumentException e) {
          refused += e.getMessage().startsWith("throughline.echo") ? 1 : 0;
        }
      }
      TraceContext captured = Trace.current();
      String ran = pool.submit(() -> captured.call(() -> "ran")).get(60, SECONDS);
      System.clearProperty("throughline.echo");
      Trace.wrap(pool).shutdown();
      System.setProperty("throughline.id-prefix", "late-");
      System.out.println(refused + " refused, " + ran + ", " + Trace.callWithId(Trace::requireId));
    }
  }

  @Test
  void aBadValueFailsWhereWorkIsWrappedAndAnEarlyPoolHidesNoLaterProperty() throws Exception {
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                FirstUse.class.getName())
            .directory(Files.createDirectories(Path.of("target", "child")).toFile())
            .redirectErrorStream(true)
            .start();

    assertThat(new String(child.getInputStream().readAllBytes(), UTF_8))
        .contains("5 refused, ran, late-");
  }
}
