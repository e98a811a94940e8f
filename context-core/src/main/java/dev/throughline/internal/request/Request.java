package dev.throughline.internal.request;

import dev.throughline.internal.ids.RandomIds;
import dev.throughline.internal.warnings.Warnings;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The state that all work of one request shares within this process. Reads take no lock. */
public final class Request {
  private static final VarHandle ID = handle("id", String.class);
  private static final VarHandle FIELDS = handle("fields", Fields.class);
  private static final VarHandle ATTACHMENTS = handle("attachments", Attachments.class);

  private static final VarHandle ENCODED_ID = handle("encodedId", Object.class);

  private final long startedAtMillis = System.currentTimeMillis();
  private final boolean logsHopId;
  private final Refusal refusal;
  private final Reading.Source source;
  private volatile String id;
  private volatile Fields fields;
  private volatile boolean renamed;
  private volatile @Nullable Attachments attachments;
  private volatile @Nullable String hopId;

  /** A carrier's form of the id. It is never used once the request has been renamed. */
  private volatile @Nullable Object encodedId;

  // Plain writes spare two memory fences; TraceContext's final field publishes them.
  @SuppressWarnings("NullAway.Init")
  public Request(
      String id, Reading.Source source, Fields fields, boolean logsHopId, Refusal refusal) {
    this.source = source;
    ID.set(this, id);
    FIELDS.set(this, fields);
    this.logsHopId = logsHopId;
    this.refusal = refusal;
  }

  public Reading.Source source() {
    return source;
  }

  public Refusal refusal() {
    return refusal;
  }

  public String id() {
    return id;
  }

  public void rename(String newId) {
    // In this order, whoever sees the new id also sees that the encoded one is stale.
    renamed = true;
    id = newId;
  }

  public @Nullable Object encodedId() {
    Object encoded = encodedId;
    // Asked second, so that it also covers a form that was kept after a renaming.
    return renamed ? null : encoded;
  }

  public void keepEncodedId(@Nullable Object encoded) {
    if (encoded != encodedId) {
      ENCODED_ID.setRelease(this, encoded);
    }
  }

  public Instant startedAt() {
    return Instant.ofEpochMilli(startedAtMillis);
  }

  public boolean logsHopId() {
    return logsHopId;
  }

  public String hopId() {
    String known = hopId;
    return known != null ? known : makeHopId();
  }

  private synchronized String makeHopId() {
    String made = hopId;
    if (made == null) {
      made = RandomIds.hopId();
      hopId = made;
    }
    return made;
  }

  public Fields fields() {
    return fields;
  }

  /** Sets or removes a field. The caller's block fields count towards the limit. */
  public void put(String name, @Nullable String value, Fields blockFields) {
    Fields before;
    do {
      before = fields;
      if (value != null && !before.withAll(blockFields).hasRoomFor(name)) {
        return;
      }
    } while (!FIELDS.compareAndSet(
        this, before, value == null ? before.without(name) : before.with(name, value)));
  }

  public @Nullable Object attached(Object key) {
    return Attachments.find(attachments, key);
  }

  public void attach(Object key, @Nullable Object value) {
    Attachments before;
    Attachments others;
    do {
      before = attachments;
      others = Attachments.without(before, key);
      if (Attachments.count(others) == Attachments.MAX_OBJECTS && value != null) {
        Warnings.dropped(
            "object", key.toString(), "a request holds " + Attachments.MAX_OBJECTS + " at most");
        return;
      }
    } while (!ATTACHMENTS.compareAndSet(
        this, before, value == null ? others : new Attachments(key, value, others)));
  }

  public void copyAttachmentsOf(Request other) {
    ATTACHMENTS.set(this, other.attachments);
  }

  private static VarHandle handle(String field, Class<?> type) {
    try {
      return MethodHandles.lookup().findVarHandle(Request.class, field, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(field, e);
    }
  }
}
