package dev.throughline;

import static java.util.Objects.requireNonNull;

import dev.throughline.internal.diagnostics.Traffic;
import dev.throughline.internal.request.Deliveries;
import dev.throughline.internal.request.Fields;
import dev.throughline.internal.request.Reading;
import dev.throughline.internal.request.Reading.Source;
import dev.throughline.internal.request.Refusal;
import dev.throughline.internal.wire.Baggage;
import dev.throughline.internal.wire.IdSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Applies the rules of the wire through one {@link Carrier}: which header is believed, when an id
 * is made, and which fields travel.
 *
 * <p>It is thread-safe, and never throws because of what a peer sent. Make one at start-up and keep
 * it.
 *
 * @param <C> the carrier's type of message
 */
public final class Propagator<C> {
  private final String transport;
  private final Traffic traffic;
  private final CarrierHeaders<C> headers;
  private final @Nullable TraceConfig ownConfig;

  private Propagator(String transport, Carrier<C> carrier, @Nullable TraceConfig ownConfig) {
    this.transport = requireNonNull(transport, "transport");
    this.headers = new CarrierHeaders<>(carrier, this::config);
    this.ownConfig = ownConfig;
    traffic = Traffic.of(transport);
  }

  /**
   * Returns a propagator that follows {@link TraceConfig#defaults}, also if they are set later.
   *
   * @param transport the name that {@link HopListener}s are told, such as {@code kafka}
   * @throws IllegalArgumentException if a system property or environment variable has a bad value
   */
  public static <C> Propagator<C> of(String transport, Carrier<C> carrier) {
    ProcessSettings.setUp();
    return new Propagator<>(transport, carrier, null);
  }

  /**
   * Returns a propagator with settings of its own. Process-wide settings that {@code config} was
   * given take effect at its first use.
   *
   * @param transport the name that {@link HopListener}s are told, such as {@code kafka}
   */
  public static <C> Propagator<C> of(String transport, Carrier<C> carrier, TraceConfig config) {
    ProcessSettings.adopt(requireNonNull(config, "config"));
    config.noteUseBy(transport);
    return new Propagator<>(transport, carrier, config);
  }

  /** Returns the settings in use. */
  public TraceConfig config() {
    return ownConfig != null ? ownConfig : ProcessSettings.get().defaults();
  }

  /** Whether a {@link HopListener} would hear a hop, and so its operation is worth working out. */
  public boolean isHeard() {
    return ProcessListeners.anyHears(config());
  }

  /**
   * Returns the context of an inbound message: its id or a new one, and its listed fields. Nothing
   * comes from this thread, and no {@link HopListener} is told.
   */
  public TraceContext extract(C message) {
    TraceConfig config = config();
    return TraceContext.of(config, read(config, message, ""));
  }

  /**
   * As {@link #extract}, with a hop for the listeners. The hop has not started yet.
   *
   * @param operation what was asked for: a method, topic or queue
   */
  public Hop receive(C message, String operation) {
    TraceConfig config = config();
    Reading reading = read(config, message, requireNonNull(operation, "operation"));
    return Hop.of(TraceContext.of(config, reading), transport, operation, config);
  }

  /**
   * As {@link #receive(Object, String)}, for a message that may be read more than once. Every
   * reading of the same {@code delivery} object gives the same id, even one that had to be made up,
   * and even through a propagator that lacks this one's settings.
   *
   * @param delivery an object that stands for this one delivery; it is held weakly
   */
  public Hop receive(C message, String operation, Object delivery) {
    TraceConfig config = config();
    Reading reading = Deliveries.find(requireNonNull(delivery, "delivery"));
    if (reading == null) {
      reading = read(config, message, requireNonNull(operation, "operation"));
      if (reading.source() != Source.RECEIVED || config != ProcessSettings.get().defaults()) {
        reading = Deliveries.remember(delivery, reading);
      }
    }
    return Hop.of(TraceContext.of(config, reading), transport, operation, config);
  }

  /**
   * Writes the current context into an outgoing message, as {@link #inject(TraceContext, Object)}.
   */
  public void inject(C message) {
    inject(ScopeStack.current(), message);
  }

  /**
   * Writes the id once under each of its names, and the listed fields, into an outgoing message.
   * Pass a copy if the message is the application's.
   *
   * <p>A valid id that is already under one of those names wins, and then gets no fields of another
   * request. With no id in the header or the context, one is taken from the {@code also-read}
   * headers, or made. An id that this request refused from an untrusted peer counts as absent.
   *
   * @throws AssertionError if an id would have to be made, and {@code throughline.on-missing-id} is
   *     {@code fail}
   */
  public void inject(TraceContext context, C message) {
    TraceConfig config = config();
    String current = context.id();
    Refusal refusal = context.refusal();
    String present = callersId(config, message, refusal, current);
    if (refusal.hadFields() && (present == null || present.equals(current))) {
      config.travellingFields().erase(headers, message);
    }
    if (!refusal.ids().isEmpty()) {
      for (IdSource written : config.writtenSources()) {
        Baggage.removeIf(
            headers,
            message,
            written.header(),
            id -> refusal.ids().contains(id) && !id.equals(current));
      }
    }
    boolean isCounted = Traffic.isCounting();
    if (isCounted && (present != null || current != null)) {
      traffic.inRequest.increment();
    }
    if (present == null && current != null) {
      headers.setId(message, config.header(), context.requireRequest(), current);
      alsoWrite(config, message, current);
      config.travellingFields().write(context.allFields(), headers, message);
      return;
    }
    String id = present != null ? present : idOutsideRequest(config, message, isCounted);
    headers.set(message, config.header(), id);
    alsoWrite(config, message, id);
    if (present == null || present.equals(current)) {
      config.travellingFields().write(context.allFields(), headers, message);
    }
  }

  /**
   * Writes the id into a response, and the hop's id too with {@code throughline.hops}. It does
   * nothing if {@code throughline.echo} is off.
   */
  public void echo(TraceContext context, C response) {
    TraceConfig config = config();
    String id = context.id();
    if (id != null && config.echo()) {
      headers.setId(response, config.header(), context.requireRequest(), id);
      alsoWrite(config, response, id);
      if (config.hops()) {
        headers.set(response, config.hopHeader(), context.requireRequest().hopId());
      }
    }
  }

  /** Returns the valid id in the message's {@code throughline.header}, or null. */
  public @Nullable String idOf(C message) {
    return idFrom(config().idSources().get(0), message);
  }

  /** The first valid id under a name that we write, unless it is one that the request refused. */
  private @Nullable String callersId(
      TraceConfig config, C message, Refusal refusal, @Nullable String current) {
    List<IdSource> sources = config.writtenSources();
    for (int i = 0; i < sources.size(); i++) {
      String id = idFrom(sources.get(i), message);
      if (id != null && (id.equals(current) || !refusal.ids().contains(id))) {
        return id;
      }
    }
    return null;
  }

  private void alsoWrite(TraceConfig config, C message, String id) {
    List<String> names = config.alsoWrite();
    for (int i = 0; i < names.size(); i++) {
      headers.set(message, names.get(i), id);
    }
  }

  /** Reads a message, and counts it. */
  private Reading read(TraceConfig config, C message, String operation) {
    String id = config.trustInbound() ? inboundId(config, message) : null;
    return id != null
        ? new Reading(id, Source.RECEIVED, inboundFields(config, message), Refusal.NONE)
        : readWithoutId(config, message, operation);
  }

  private @Nullable String inboundId(TraceConfig config, C message) {
    String header = config.header();
    String id = headers.plainId(message, header);
    List<IdSource> sources = config.idSources();
    for (int i = 0; id == null && i < sources.size(); i++) {
      header = sources.get(i).header();
      id = idFrom(sources.get(i), message);
    }
    if (id != null && Traffic.isCounting()) {
      traffic.readFrom(header);
    }
    return id;
  }

  private Reading readWithoutId(TraceConfig config, C message, String operation) {
    String id = newInboundId(config, message);
    boolean refused = false;
    for (IdSource source : config.idSources()) {
      refused |= headers.has(message, source.header()) && !holdsNoId(source, message);
    }
    if (Traffic.isCounting()) {
      (refused ? traffic.refused : traffic.withoutId).increment();
      if (!refused) {
        LostIds.received(config, transport, operation, headers, message, id);
      }
    }
    return new Reading(
        id,
        refused ? Source.REFUSED : Traffic.isHeaderless() ? Source.OPENED : Source.MISSING,
        inboundFields(config, message),
        refusal(config, message));
  }

  private boolean holdsNoId(IdSource source, C message) {
    String value = source.format() == IdSource.Format.B3 ? headers.get(message, "b3") : null;
    return value != null && source.isSamplingAlone(value);
  }

  /** A message that has an id in another header is part of that request. */
  private String idOutsideRequest(TraceConfig config, C message, boolean isCounted) {
    List<IdSource> sources = config.idSources();
    String found = null;
    for (int i = 1; found == null && i < sources.size(); i++) {
      found = idFrom(sources.get(i), message);
    }
    String id = found != null ? found : Faults.newId(config.generator(), name -> null);
    if (isCounted) {
      (found != null ? traffic.inRequest : traffic.outsideRequest).increment();
      if (found == null) {
        LostIds.sent(config, transport, headers.carrierClass(), id);
      }
    }
    return id;
  }

  private Fields inboundFields(TraceConfig config, C message) {
    return config.trustInbound()
        ? config.travellingFields().read(headers, message, ProcessSettings.get().mdcKey())
        : Fields.NONE;
  }

  private Refusal refusal(TraceConfig config, C message) {
    if (config.trustInbound()) {
      return Refusal.NONE;
    }
    List<String> ids = new ArrayList<>();
    for (IdSource source : config.idSources()) {
      addId(ids, source, headers.get(message, source.header()));
    }
    for (IdSource written : config.writtenSources()) {
      addId(ids, written, headers.get(message, written.header()));
      // A tracer that lists the header as a field of its own makes it out of such a member.
      for (String value : Baggage.valuesOf(headers, message, written.header())) {
        addId(ids, written, value);
      }
    }
    return new Refusal(ids, config.travellingFields().anyHeaderIn(headers, message));
  }

  private static void addId(List<String> ids, IdSource source, @Nullable String value) {
    String id = value == null ? null : source.quietIdIn(value);
    if (id != null && !ids.contains(id)) {
      ids.add(id);
    }
  }

  private String newInboundId(TraceConfig config, C message) {
    return Faults.apart(
        () ->
            Faults.newId(
                config.generator(), name -> headers.get(message, name.toLowerCase(Locale.ROOT))));
  }

  private @Nullable String idFrom(IdSource source, C message) {
    String value = headers.get(message, source.header());
    if (value == null || source.isId(value)) {
      return value;
    }
    return Faults.apart(() -> Optional.ofNullable(source.idIn(value))).orElse(null);
  }
}
