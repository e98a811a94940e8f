package dev.throughline;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.throughline.internal.diagnostics.Adapters;
import dev.throughline.internal.settings.Hosts;
import dev.throughline.internal.settings.Layer;
import dev.throughline.internal.settings.Setting;
import dev.throughline.internal.settings.SettingValues;
import dev.throughline.internal.settings.Snapshot;
import dev.throughline.internal.text.Glob;
import dev.throughline.internal.warnings.Warnings;
import dev.throughline.internal.wire.IdSource;
import dev.throughline.internal.wire.TravellingFields;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code throughline.*} settings. Immutable.
 *
 * <p>What is not set comes from system properties, then from environment variables such as {@code
 * THROUGHLINE_ALSO_READ}. A bad value is an {@code IllegalArgumentException} that names the key and
 * what is allowed. Header names are kept in lower case.
 */
public final class TraceConfig {
  /** How a header that we add to a Kafka record or a RabbitMQ message is spelled. */
  public enum HeaderCase {
    /** In lower case, as on every other transport. */
    LOWER,
    /** As in {@code throughline.header} or {@code throughline.fields}. */
    AS_GIVEN
  }

  /**
   * What happens where an id has to be made up. It is counted in any case.
   *
   * @since 0.3.0
   */
  public enum OnMissingId {
    /** Each place is named in the log, once. */
    LOG,
    /** Nothing is logged. */
    QUIET,
    /** For tests: a send outside any request throws an {@code AssertionError}. */
    FAIL
  }

  private final Snapshot values;
  private final Map<String, String> spellings = new HashMap<>();
  private final Map<Setting<?>, Object> ownProcessWide = new HashMap<>();

  // What each message needs is taken out of the snapshot once.
  private final String header;
  private final List<String> alsoWrite;
  private final List<IdSource> writtenSources;
  private final List<Glob> excluded;
  private final String hopHeader;
  private final Map<String, String> fields;
  private final boolean trustInbound;
  private final boolean echo;
  private final boolean hops;
  private final OnMissingId onMissingId;
  private final List<HopListener> hopListeners;
  private final List<IdSource> idSources;
  private final TravellingFields travellingFields;
  private final IdGenerator generator;

  /** {@link ProcessSettings} notes here that it has seen this config. */
  volatile @Nullable Object adoptedIn;

  private volatile @Nullable String reportedFor;

  TraceConfig(Snapshot values) {
    this.values = values;
    header = inLowerCase(values.get(SettingsTable.HEADER));
    alsoWrite =
        values.get(SettingsTable.ALSO_WRITE).stream()
            .map(this::inLowerCase)
            .filter(name -> !name.equals(header))
            .distinct()
            .toList();
    writtenSources =
        Stream.concat(Stream.of(header), alsoWrite.stream()).map(IdSource::named).toList();
    excluded = exclude().stream().map(Glob::of).toList();
    hopHeader = values.get(SettingsTable.HOP_HEADER).toLowerCase(Locale.ROOT);
    Map<String, String> headers = new LinkedHashMap<>(values.get(SettingsTable.FIELDS));
    values.get(SettingsTable.DEBUG_FIELD).forEach(headers::putIfAbsent);
    headers.replaceAll((name, given) -> inLowerCase(given));
    fields = Collections.unmodifiableMap(headers);
    trustInbound = values.get(SettingsTable.TRUST_INBOUND);
    echo = values.get(SettingsTable.ECHO);
    hops = values.get(SettingsTable.HOPS);
    onMissingId =
        OnMissingId.valueOf(values.get(SettingsTable.ON_MISSING_ID).toUpperCase(Locale.ROOT));
    hopListeners = values.get(SettingsTable.HOP_LISTENERS);
    idSources =
        Stream.concat(Stream.of(header), alsoRead().stream())
            .distinct()
            .map(IdSource::named)
            .toList();
    travellingFields = new TravellingFields(fields);
    IdGenerator chosen = values.get(SettingsTable.GENERATOR);
    String prefix = values.get(SettingsTable.ID_PREFIX);
    generator = prefix.isEmpty() ? chosen : chosen.withPrefix(prefix);
    SettingValues.checkTogether(header, alsoRead(), alsoWrite, hopHeader, fields, mdcKey());
    for (Setting<?> setting : SettingsTable.ALL) {
      if (setting.is(Setting.Trait.PROCESS_WIDE) && values.layerOf(setting) == Layer.OWN) {
        ownProcessWide.put(setting, values.get(setting));
      }
    }
  }

  /** Notes the spelling of a header that we write. Whoever chose lower case needs no hint. */
  private String inLowerCase(String given) {
    String lower = given.toLowerCase(Locale.ROOT);
    if (headerCase() == HeaderCase.AS_GIVEN) {
      spellings.put(lower, given);
    } else if (values.layerOf(SettingsTable.HEADER_CASE) == Layer.BUILT_IN
        && !lower.equals(given)) {
      Warnings.capitalsAreLost(given);
    }
    return lower;
  }

  /** Returns the settings of {@link Trace#open()} and of every no-argument form. */
  public static TraceConfig defaults() {
    return ProcessSettings.setUp().defaults();
  }

  /**
   * Makes {@code config} the {@link #defaults} of the whole process; call it at start-up. A
   * process-wide setting that a client was given stays. Null goes back to system properties and
   * environment variables alone.
   */
  public static void setDefaults(@Nullable TraceConfig config) {
    ProcessSettings.install(config);
  }

  /** Returns a builder that starts from the {@link #defaults}. */
  public static Builder builder() {
    return defaults().toBuilder();
  }

  /**
   * Returns the {@link #defaults}, changed by the {@code throughline.*} keys of a map or of {@code
   * Properties}; with no such key, the defaults themselves. Values are text, or a list, boolean,
   * class or instance where that fits. A misspelled key logs a warning.
   */
  public static TraceConfig from(Map<?, ?> settings) {
    return defaults().with(settings);
  }

  /** Returns every setting's key, for a framework that looks its properties up by name. */
  public static List<String> keys() {
    return SettingsTable.ALL.stream().map(Setting::key).toList();
  }

  /** Returns a builder that starts from these settings. */
  public Builder toBuilder() {
    return new Builder(ProcessSettings.areDefaults(this) ? values.asDefaults() : values);
  }

  /** These settings, changed as in {@link #from}. */
  public TraceConfig with(Map<?, ?> settings) {
    Map<Setting<?>, Object> given = SettingsTable.KEYS.in(settings);
    return given.isEmpty() ? this : new TraceConfig(toBuilder().values.with(given, Layer.OWN));
  }

  /** Returns {@code throughline.header}: the header that is written, and read first. */
  public String header() {
    return header;
  }

  /** Returns {@code throughline.header-case}. It has no effect on what {@link #header} returns. */
  public HeaderCase headerCase() {
    return values.get(SettingsTable.HEADER_CASE).equals("lower")
        ? HeaderCase.LOWER
        : HeaderCase.AS_GIVEN;
  }

  /** Returns {@code throughline.also-read}: further headers that may hold the id, in order. */
  public List<String> alsoRead() {
    return values.get(SettingsTable.ALSO_READ);
  }

  /**
   * Returns {@code throughline.also-write}: further headers that are sent and echoed with the id.
   *
   * @since 0.3.0
   */
  public List<String> alsoWrite() {
    return alsoWrite;
  }

  /**
   * Returns {@code throughline.exclude}: the destinations that get nothing of ours.
   *
   * @since 0.3.0
   */
  public List<String> exclude() {
    return values.get(SettingsTable.EXCLUDE);
  }

  /**
   * Whether a message for this topic, exchange, queue or authority must be left as it is. An
   * adapter asks before it calls {@link Propagator#inject}. Letter case does not matter.
   *
   * @since 0.3.0
   */
  public boolean excludes(String destination) {
    if (excluded.isEmpty()) {
      return false;
    }
    String name = destination.toLowerCase(Locale.ROOT);
    return excluded.stream().anyMatch(pattern -> pattern.matches(name));
  }

  /** Returns {@code throughline.trust-inbound}: whether a peer's id and fields are taken. */
  public boolean trustInbound() {
    return trustInbound;
  }

  /** Returns {@code throughline.echo}: whether responses carry the id. */
  public boolean echo() {
    return echo;
  }

  /** Returns {@code throughline.fields}: each field that travels, with the header that it is in. */
  public Map<String, String> fields() {
    return fields;
  }

  /** Returns {@code throughline.hosts}: where a client that chooses its host may send the id. */
  public List<String> hosts() {
    return values.get(SettingsTable.HOSTS);
  }

  /** Whether a request to this host, named without a port, gets the id and the fields. */
  public boolean sendsTo(String host) {
    return Hosts.match(hosts(), host);
  }

  /**
   * Returns {@code throughline.only-packages}: the application's packages, or none to have them
   * guessed.
   *
   * @since 0.3.0
   */
  public List<String> onlyPackages() {
    return values.get(SettingsTable.ONLY_PACKAGES);
  }

  /** Returns {@code throughline.own-packages}: the application's code in jars of its own. */
  public List<String> ownPackages() {
    return values.get(SettingsTable.OWN_PACKAGES);
  }

  /**
   * Returns {@code throughline.on-missing-id}.
   *
   * @since 0.3.0
   */
  public OnMissingId onMissingId() {
    return onMissingId;
  }

  /** Returns {@code throughline.generator}, with {@code throughline.id-prefix} applied. */
  public IdGenerator generator() {
    return generator;
  }

  /** Returns {@code throughline.hops}: whether the hop's id is logged and echoed. */
  public boolean hops() {
    return hops;
  }

  /** Returns {@code throughline.hop-header}: the header in which the hop's id is echoed. */
  public String hopHeader() {
    return hopHeader;
  }

  /** Returns {@code throughline.hop-listeners}. */
  public List<HopListener> hopListeners() {
    return hopListeners;
  }

  /** Returns {@code throughline.mdc}: whether the id and fields are mirrored into the MDC. */
  public boolean mdc() {
    return values.get(SettingsTable.MDC);
  }

  /** Returns {@code throughline.mdc-key}: the id's key in the MDC. */
  public String mdcKey() {
    return values.get(SettingsTable.MDC_KEY);
  }

  /**
   * Returns the name in {@code throughline.debug-field}, or null. That field travels, and asks the
   * module {@code request-logging} for a request's DEBUG lines.
   *
   * @since 0.3.0
   */
  public @Nullable String debugField() {
    return values.get(SettingsTable.DEBUG_FIELD).keySet().stream().findFirst().orElse(null);
  }

  /** Returns {@code throughline.strict}: whether leaked scopes are reported. */
  public boolean strict() {
    return values.get(SettingsTable.STRICT);
  }

  /** Shows every setting as {@code key=value}. */
  @Override
  public String toString() {
    return "TraceConfig" + SettingsTable.ALL.stream().map(values::show).toList();
  }

  /** Tells the report what an adapter was given on top of the defaults. */
  void noteUseBy(String transport) {
    if (!transport.equals(reportedFor) && !ProcessSettings.areDefaults(this)) {
      reportedFor = transport;
      List<String> own =
          SettingsTable.ALL.stream()
              .filter(row -> values.layerOf(row) == Layer.OWN)
              .map(values::show)
              .toList();
      if (!own.isEmpty()) {
        Adapters.inUse(transport, "one has settings of its own: " + String.join(" ", own));
      }
    }
  }

  static TraceConfig builtIn() {
    return new TraceConfig(SettingsTable.BUILT_IN);
  }

  Snapshot values() {
    return values;
  }

  /** How a lower-case name is written where its spelling matters. */
  String spellingOf(String name) {
    return spellings.isEmpty() ? name : spellings.getOrDefault(name, name);
  }

  List<IdSource> idSources() {
    return idSources;
  }

  /** The id's header, and then those of {@link #alsoWrite}. */
  List<IdSource> writtenSources() {
    return writtenSources;
  }

  TravellingFields travellingFields() {
    return travellingFields;
  }

  /** The process-wide settings that it was given, and did not merely copy from the defaults. */
  Map<Setting<?>, Object> ownProcessWide() {
    return ownProcessWide;
  }

  /** Collects settings, and checks each as it is given. Not thread-safe. */
  public static final class Builder {
    private Snapshot values;

    private Builder(Snapshot values) {
      this.values = values;
    }

    /** Sets the header that is written, and read first; {@code x-request-id} by default. */
    @CanIgnoreReturnValue
    public Builder header(String name) {
      return set(SettingsTable.HEADER, name);
    }

    /**
     * Sets how the headers that we add to Kafka records and RabbitMQ messages are spelled; in lower
     * case by default. A header that is already on a message always keeps its spelling.
     */
    @CanIgnoreReturnValue
    public Builder headerCase(HeaderCase headerCase) {
      return set(SettingsTable.HEADER_CASE, headerCase);
    }

    /** Sets the further sources of the id; {@code x-correlation-id, traceparent} by default. */
    @CanIgnoreReturnValue
    public Builder alsoRead(String... names) {
      return set(SettingsTable.ALSO_READ, names);
    }

    /**
     * Sets further headers that are sent and echoed with the id; none by default.
     *
     * @since 0.3.0
     */
    @CanIgnoreReturnValue
    public Builder alsoWrite(String... names) {
      return set(SettingsTable.ALSO_WRITE, names);
    }

    /**
     * Sets the topics, exchanges, queues and gRPC authorities that get nothing of ours. In each,
     * {@code *} is any text.
     *
     * @since 0.3.0
     */
    @CanIgnoreReturnValue
    public Builder exclude(String... patterns) {
      return set(SettingsTable.EXCLUDE, patterns);
    }

    /** Pass false at a public edge: every request then gets a new id, and no inbound fields. */
    @CanIgnoreReturnValue
    public Builder trustInbound(boolean trust) {
      return set(SettingsTable.TRUST_INBOUND, trust);
    }

    /** Sets whether responses carry the id, as they do by default. */
    @CanIgnoreReturnValue
    public Builder echo(boolean echo) {
      return set(SettingsTable.ECHO, echo);
    }

    /** Sets the fields that travel: each a {@code name} for baggage, or {@code name=header}. */
    @CanIgnoreReturnValue
    public Builder fields(String... fields) {
      return set(SettingsTable.FIELDS, fields);
    }

    /**
     * Limits where HTTP clients send the id and fields: each a host, {@code *.domain} or {@code *}.
     */
    @CanIgnoreReturnValue
    public Builder hosts(String... hosts) {
      return set(SettingsTable.HOSTS, hosts);
    }

    /**
     * Names the application's packages, so that nothing is guessed from where a class lies.
     * Process-wide once the config is used.
     *
     * @since 0.3.0
     */
    @CanIgnoreReturnValue
    public Builder onlyPackages(String... packages) {
      return set(SettingsTable.ONLY_PACKAGES, packages);
    }

    /** Names packages whose loops over Kafka records are handlers, though they come in a jar. */
    @CanIgnoreReturnValue
    public Builder ownPackages(String... packages) {
      return set(SettingsTable.OWN_PACKAGES, packages);
    }

    /**
     * Sets what happens where an id has to be made up; by default the place is logged once.
     *
     * @since 0.3.0
     */
    @CanIgnoreReturnValue
    public Builder onMissingId(OnMissingId onMissingId) {
      return set(SettingsTable.ON_MISSING_ID, onMissingId);
    }

    /** Sets how new ids are made; {@link IdGenerator#uuid4} by default. */
    @CanIgnoreReturnValue
    public Builder generator(IdGenerator generator) {
      return set(SettingsTable.GENERATOR, generator);
    }

    /** Sets a text that is put in front of every new id; none by default. */
    @CanIgnoreReturnValue
    public Builder idPrefix(String prefix) {
      return set(SettingsTable.ID_PREFIX, prefix);
    }

    /** Sets whether {@code hopId} is logged and echoed, which it is not by default. */
    @CanIgnoreReturnValue
    public Builder hops(boolean hops) {
      return set(SettingsTable.HOPS, hops);
    }

    /** Sets the header in which the hop's id is echoed; {@code x-hop-id} by default. */
    @CanIgnoreReturnValue
    public Builder hopHeader(String name) {
      return set(SettingsTable.HOP_HEADER, name);
    }

    /** Adds a listener after those already there. */
    @CanIgnoreReturnValue
    public Builder addHopListener(HopListener listener) {
      return set(
          SettingsTable.HOP_LISTENERS, List.of(values.get(SettingsTable.HOP_LISTENERS), listener));
    }

    /** Replaces the listeners, of which there may be 32. */
    @CanIgnoreReturnValue
    public Builder hopListeners(List<? extends HopListener> listeners) {
      return set(SettingsTable.HOP_LISTENERS, listeners);
    }

    /** Sets whether the MDC is kept, as it is by default. Process-wide once the config is used. */
    @CanIgnoreReturnValue
    public Builder mdc(boolean mdc) {
      return set(SettingsTable.MDC, mdc);
    }

    /**
     * Sets the id's MDC key; {@code requestId} by default. Process-wide once the config is used.
     */
    @CanIgnoreReturnValue
    public Builder mdcKey(String key) {
      return set(SettingsTable.MDC_KEY, key);
    }

    /**
     * Sets the travelling field that asks for DEBUG, as {@code name} or {@code name=header}.
     *
     * @since 0.3.0
     */
    @CanIgnoreReturnValue
    public Builder debugField(String field) {
      return set(SettingsTable.DEBUG_FIELD, field);
    }

    /** Sets whether leaked scopes are reported, for tests. Process-wide once the config is used. */
    @CanIgnoreReturnValue
    public Builder strict(boolean strict) {
      return set(SettingsTable.STRICT, strict);
    }

    /**
     * Returns the settings.
     *
     * @throws IllegalArgumentException if two of them claim the same header or MDC key
     */
    public TraceConfig build() {
      return new TraceConfig(values);
    }

    @CanIgnoreReturnValue
    private Builder set(Setting<?> setting, Object value) {
      values = values.with(Map.of(setting, requireNonNull(value, setting.key())), Layer.OWN);
      return this;
    }
  }
}
