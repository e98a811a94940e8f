package dev.throughline;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.throughline.internal.ids.RandomIds;
import dev.throughline.internal.settings.Hosts;
import dev.throughline.internal.settings.Setting;
import dev.throughline.internal.settings.SettingValues;
import dev.throughline.internal.warnings.Warnings;
import dev.throughline.internal.wire.IdSource;
import dev.throughline.internal.wire.TravellingFields;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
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

  private final Map<String, String> spellings = new HashMap<>();
  private final Builder values;
  private final List<IdSource> idSources;
  private final TravellingFields travellingFields;
  private final IdGenerator generator;

  private TraceConfig(Builder builder) {
    values = new Builder(builder);
    values.givenProcessWide.addAll(builder.givenProcessWide);
    idSources =
        Stream.concat(Stream.of(values.header), values.alsoRead.stream())
            .distinct()
            .map(IdSource::named)
            .toList();
    travellingFields = new TravellingFields(values.fields);
    generator =
        values.idPrefix.isEmpty() ? values.generator : values.generator.withPrefix(values.idPrefix);
    SettingValues.checkTogether(
        values.header, values.alsoRead, values.hopHeader, values.fields, values.mdcKey);
    noteSpelling(values.headerAsGiven);
    values.fieldHeadersAsGiven.forEach(this::noteSpelling);
  }

  private void noteSpelling(String given) {
    String lower = given.toLowerCase(Locale.ROOT);
    if (values.headerCase == HeaderCase.AS_GIVEN) {
      spellings.put(lower, given);
    } else if (values.headerCase == null && !lower.equals(given)) {
      Warnings.capitalsAreLost(given);
    }
  }

  /** Returns the settings of {@link Trace#open()} and of every no-argument form. */
  public static TraceConfig defaults() {
    return ProcessSettings.reload();
  }

  /**
   * Makes {@code config} the {@link #defaults} of the whole process; call it at start-up. Null goes
   * back to system properties and environment variables.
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
    return Stream.of(Setting.values()).map(Setting::key).toList();
  }

  /** Returns a builder that starts from these settings. */
  public Builder toBuilder() {
    Builder builder = new Builder(values);
    if (!ProcessSettings.areDefaults(this)) {
      builder.givenProcessWide.addAll(values.givenProcessWide);
    }
    return builder;
  }

  /** These settings, changed as in {@link #from}. */
  public TraceConfig with(Map<?, ?> settings) {
    Map<Setting, Object> given = Setting.findIn(settings);
    if (given.isEmpty()) {
      return this;
    }
    Builder builder = toBuilder();
    given.forEach(builder::set);
    return builder.build();
  }

  /** Returns {@code throughline.header}: the header that is written, and read first. */
  public String header() {
    return values.header;
  }

  /** Returns {@code throughline.header-case}. It has no effect on what {@link #header} returns. */
  public HeaderCase headerCase() {
    return values.headerCase == null ? HeaderCase.LOWER : values.headerCase;
  }

  /** Returns {@code throughline.also-read}: further headers that may hold the id, in order. */
  public List<String> alsoRead() {
    return values.alsoRead;
  }

  /** Returns {@code throughline.trust-inbound}: whether a peer's id and fields are taken. */
  public boolean trustInbound() {
    return values.trustInbound;
  }

  /** Returns {@code throughline.echo}: whether responses carry the id. */
  public boolean echo() {
    return values.echo;
  }

  /** Returns {@code throughline.fields}: each field that travels, with the header that it is in. */
  public Map<String, String> fields() {
    return values.fields;
  }

  /** Returns {@code throughline.hosts}: where a client that chooses its host may send the id. */
  public List<String> hosts() {
    return values.hosts;
  }

  /** Whether a request to this host, named without a port, gets the id and the fields. */
  public boolean sendsTo(String host) {
    return Hosts.match(values.hosts, host);
  }

  /** Returns {@code throughline.own-packages}: the application's code in jars of its own. */
  public List<String> ownPackages() {
    return values.ownPackages;
  }

  /** Returns {@code throughline.generator}, with {@code throughline.id-prefix} applied. */
  public IdGenerator generator() {
    return generator;
  }

  /** Returns {@code throughline.hops}: whether the hop's id is logged and echoed. */
  public boolean hops() {
    return values.hops;
  }

  /** Returns {@code throughline.hop-header}: the header in which the hop's id is echoed. */
  public String hopHeader() {
    return values.hopHeader;
  }

  /** Returns {@code throughline.hop-listeners}. */
  public List<HopListener> hopListeners() {
    return values.hopListeners;
  }

  /** Returns {@code throughline.mdc}: whether the id and fields are mirrored into the MDC. */
  public boolean mdc() {
    return values.mdc;
  }

  /** Returns {@code throughline.mdc-key}: the id's key in the MDC. */
  public String mdcKey() {
    return values.mdcKey;
  }

  /** Returns {@code throughline.strict}: whether leaked scopes are reported. */
  public boolean strict() {
    return values.strict;
  }

  static TraceConfig builtIn() {
    return new Builder().build();
  }

  /** A valid new id, whatever the user's generator does. */
  @SuppressWarnings("ReferenceEquality")
  String newId(Function<String, @Nullable String> headers) {
    // Checking the default generator's id would cost as much as making it.
    if (generator == IdGenerator.uuid4()) {
      return RandomIds.uuid4();
    }
    try {
      String id = generator.newId(headers);
      if (Trace.isValidId(id)) {
        return id;
      }
      Faults.blame("id generator", generator, "returned an invalid id", null);
    } catch (Throwable e) {
      Faults.contain("id generator", generator, e);
    }
    return RandomIds.uuid4();
  }

  /** How a lower-case name is written where its spelling matters. */
  String spellingOf(String name) {
    return spellings.isEmpty() ? name : spellings.getOrDefault(name, name);
  }

  List<IdSource> idSources() {
    return idSources;
  }

  TravellingFields travellingFields() {
    return travellingFields;
  }

  /** Whether this process-wide setting was given, and not merely copied from the defaults. */
  boolean wasGiven(Setting setting) {
    return values.givenProcessWide.contains(setting);
  }

  /** Collects settings, and checks each as it is given. Not thread-safe. */
  public static final class Builder {
    private final Set<Setting> givenProcessWide = new HashSet<>();
    private String header = "x-request-id";
    private String headerAsGiven = header;
    private List<String> fieldHeadersAsGiven = List.of();
    // Null until it is chosen: whoever chose lower case needs no hint.
    private @Nullable HeaderCase headerCase;
    private List<String> alsoRead = List.of("x-correlation-id", "traceparent");
    private boolean trustInbound = true;
    private boolean echo = true;
    private Map<String, String> fields = Map.of();
    private List<String> hosts = List.of("*");
    private List<String> ownPackages = List.of();
    private IdGenerator generator = IdGenerator.uuid4();
    private String idPrefix = "";
    private boolean hops;
    private String hopHeader = "x-hop-id";
    private List<HopListener> hopListeners = List.of();
    private boolean mdc = true;
    private String mdcKey = "requestId";
    private boolean strict;

    private Builder() {}

    private Builder(Builder other) {
      header = other.header;
      headerAsGiven = other.headerAsGiven;
      fieldHeadersAsGiven = other.fieldHeadersAsGiven;
      headerCase = other.headerCase;
      alsoRead = other.alsoRead;
      trustInbound = other.trustInbound;
      echo = other.echo;
      fields = other.fields;
      hosts = other.hosts;
      ownPackages = other.ownPackages;
      generator = other.generator;
      idPrefix = other.idPrefix;
      hops = other.hops;
      hopHeader = other.hopHeader;
      hopListeners = other.hopListeners;
      mdc = other.mdc;
      mdcKey = other.mdcKey;
      strict = other.strict;
    }

    /** Sets the header that is written, and read first; {@code x-request-id} by default. */
    @CanIgnoreReturnValue
    public Builder header(String name) {
      header = SettingValues.writtenHeader(Setting.HEADER, name);
      headerAsGiven = name.strip();
      return this;
    }

    /**
     * Sets how the headers that we add to Kafka records and RabbitMQ messages are spelled; in lower
     * case by default. A header that is already on a message always keeps its spelling.
     */
    @CanIgnoreReturnValue
    public Builder headerCase(HeaderCase headerCase) {
      this.headerCase = requireNonNull(headerCase, "headerCase");
      return this;
    }

    /** Sets the further sources of the id; {@code x-correlation-id, traceparent} by default. */
    @CanIgnoreReturnValue
    public Builder alsoRead(String... names) {
      alsoRead = SettingValues.readHeaders(Arrays.asList(names));
      return this;
    }

    /** Pass false at a public edge: every request then gets a new id, and no inbound fields. */
    @CanIgnoreReturnValue
    public Builder trustInbound(boolean trust) {
      trustInbound = trust;
      return this;
    }

    /** Sets whether responses carry the id, as they do by default. */
    @CanIgnoreReturnValue
    public Builder echo(boolean echo) {
      this.echo = echo;
      return this;
    }

    /** Sets the fields that travel: each a {@code name} for baggage, or {@code name=header}. */
    @CanIgnoreReturnValue
    public Builder fields(String... fields) {
      this.fields = SettingValues.fields(Arrays.asList(fields));
      fieldHeadersAsGiven = SettingValues.fieldHeadersAsGiven(Arrays.asList(fields));
      return this;
    }

    /**
     * Limits where HTTP clients send the id and fields: each a host, {@code *.domain} or {@code *}.
     */
    @CanIgnoreReturnValue
    public Builder hosts(String... hosts) {
      this.hosts = SettingValues.hosts(Arrays.asList(hosts));
      return this;
    }

    /** Names packages whose loops over Kafka records are handlers, though they come in a jar. */
    @CanIgnoreReturnValue
    public Builder ownPackages(String... packages) {
      this.ownPackages = SettingValues.packages(Arrays.asList(packages));
      return this;
    }

    /** Sets how new ids are made; {@link IdGenerator#uuid4} by default. */
    @CanIgnoreReturnValue
    public Builder generator(IdGenerator generator) {
      this.generator = requireNonNull(generator, "generator");
      return this;
    }

    /** Sets a text that is put in front of every new id; none by default. */
    @CanIgnoreReturnValue
    public Builder idPrefix(String prefix) {
      idPrefix = SettingValues.idPrefix(prefix);
      return this;
    }

    /** Sets whether {@code hopId} is logged and echoed, which it is not by default. */
    @CanIgnoreReturnValue
    public Builder hops(boolean hops) {
      this.hops = hops;
      return this;
    }

    /** Sets the header in which the hop's id is echoed; {@code x-hop-id} by default. */
    @CanIgnoreReturnValue
    public Builder hopHeader(String name) {
      hopHeader = SettingValues.writtenHeader(Setting.HOP_HEADER, name);
      return this;
    }

    /** Adds a listener after those already there. */
    @CanIgnoreReturnValue
    public Builder addHopListener(HopListener listener) {
      return hopListeners(Stream.concat(hopListeners.stream(), Stream.of(listener)).toList());
    }

    /** Replaces the listeners, of which there may be 32. */
    @CanIgnoreReturnValue
    public Builder hopListeners(List<? extends HopListener> listeners) {
      hopListeners = List.copyOf(SettingValues.bounded(Setting.HOP_LISTENERS, listeners));
      return this;
    }

    /** Sets whether the MDC is kept, as it is by default. Process-wide once the config is used. */
    @CanIgnoreReturnValue
    public Builder mdc(boolean mdc) {
      this.mdc = mdc;
      givenProcessWide.add(Setting.MDC);
      return this;
    }

    /**
     * Sets the id's MDC key; {@code requestId} by default. Process-wide once the config is used.
     */
    @CanIgnoreReturnValue
    public Builder mdcKey(String key) {
      mdcKey = SettingValues.mdcKey(key);
      givenProcessWide.add(Setting.MDC_KEY);
      return this;
    }

    /** Sets whether leaked scopes are reported, for tests. Process-wide once the config is used. */
    @CanIgnoreReturnValue
    public Builder strict(boolean strict) {
      this.strict = strict;
      givenProcessWide.add(Setting.STRICT);
      return this;
    }

    /**
     * Returns the settings.
     *
     * @throws IllegalArgumentException if two of them claim the same header or MDC key
     */
    public TraceConfig build() {
      return new TraceConfig(this);
    }

    @CanIgnoreReturnValue
    private Builder set(Setting setting, Object value) {
      return switch (setting) {
        case HEADER -> header(value.toString());
        case HEADER_CASE ->
            headerCase(SettingValues.isAsGiven(value) ? HeaderCase.AS_GIVEN : HeaderCase.LOWER);
        case ALSO_READ -> alsoRead(SettingValues.texts(value));
        case TRUST_INBOUND -> trustInbound(SettingValues.flag(setting, value));
        case ECHO -> echo(SettingValues.flag(setting, value));
        case FIELDS -> fields(SettingValues.texts(value));
        case HOSTS -> hosts(SettingValues.texts(value));
        case OWN_PACKAGES -> ownPackages(SettingValues.texts(value));
        case GENERATOR -> generator(generatorOf(value));
        case ID_PREFIX -> idPrefix(value.toString());
        case HOPS -> hops(SettingValues.flag(setting, value));
        case HOP_HEADER -> hopHeader(value.toString());
        case HOP_LISTENERS ->
            hopListeners(SettingValues.instances(setting, HopListener.class, value));
        case MDC -> mdc(SettingValues.flag(setting, value));
        case MDC_KEY -> mdcKey(value.toString());
        case STRICT -> strict(SettingValues.flag(setting, value));
      };
    }

    private static IdGenerator generatorOf(Object value) {
      return switch (SettingValues.name(value)) {
        case "uuid4" -> IdGenerator.uuid4();
        case "uuid7" -> IdGenerator.uuid7();
        case "uuid1" -> IdGenerator.uuid1();
        case "short" -> IdGenerator.shortHex();
        case "counter" -> IdGenerator.counter();
        case "sequence" -> IdGenerator.sequence();
        default ->
            SettingValues.instance(
                Setting.GENERATOR,
                IdGenerator.class,
                value,
                "uuid4, uuid7, uuid1, short, counter, sequence, or ");
      };
    }
  }
}
