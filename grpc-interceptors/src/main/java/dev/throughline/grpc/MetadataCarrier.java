package dev.throughline.grpc;

import dev.throughline.Carrier;
import dev.throughline.Propagator;
import dev.throughline.TraceConfig;
import dev.throughline.internal.wire.HeaderNames;
import io.grpc.Metadata;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** gRPC's headers and trailers. gRPC itself puts names in lower case. */
enum MetadataCarrier implements Carrier<Metadata>, HeaderNames<Metadata> {
  INSTANCE;

  static final String TRANSPORT = "grpc";
  private static final int MAX_CACHED_KEYS = 256;

  // Making a key checks and encodes its name, which costs more than the look-up it is for.
  private static final Metadata.Key<String> USUAL_KEY =
      Metadata.Key.of("x-request-id", Metadata.ASCII_STRING_MARSHALLER);
  private static final Map<String, Metadata.Key<String>> KEYS = new ConcurrentHashMap<>();

  private static volatile @Nullable Propagator<Metadata> shared;

  static Propagator<Metadata> propagator() {
    shared = Propagator.of(TRANSPORT, INSTANCE);
    return shared;
  }

  /** For what is called with each message, and so must not read the settings again. */
  static Propagator<Metadata> shared() {
    return shared != null ? shared : propagator();
  }

  static Propagator<Metadata> propagator(TraceConfig config) {
    return Propagator.of(TRANSPORT, INSTANCE, config);
  }

  /** Applications reuse metadata, where an id that we left behind would be the wrong one. */
  static Metadata copyOf(Metadata metadata) {
    Metadata copy = new Metadata();
    copy.merge(metadata);
    return copy;
  }

  @Override
  public @Nullable String get(Metadata metadata, String name) {
    return metadata.get(key(name));
  }

  @Override
  public List<String> getAll(Metadata metadata, String name) {
    Iterable<String> found = metadata.getAll(key(name));
    if (found == null) {
      return List.of();
    }
    List<String> values = new ArrayList<>(1);
    found.forEach(values::add);
    return values;
  }

  @Override
  public Iterable<String> namesIn(Metadata metadata) {
    return metadata.keys();
  }

  @Override
  public void set(Metadata metadata, String name, String value) {
    Metadata.Key<String> key = key(name);
    if (metadata.containsKey(key)) {
      // Metadata can only be appended to, so a header that is right already is left in its place.
      if (getAll(metadata, name).equals(List.of(value))) {
        return;
      }
      metadata.removeAll(key);
    }
    metadata.put(key, value);
  }

  private static Metadata.Key<String> key(String name) {
    Metadata.Key<String> key = name.equals(USUAL_KEY.originalName()) ? USUAL_KEY : KEYS.get(name);
    if (key == null) {
      key = Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER);
      if (KEYS.size() < MAX_CACHED_KEYS) {
        KEYS.put(name, key);
      }
    }
    return key;
  }
}
