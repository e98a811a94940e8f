package dev.throughline.store;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import dev.throughline.HopListener;
import dev.throughline.Trace;
import dev.throughline.TraceContext;
import dev.throughline.TraceKey;
import dev.throughline.internal.versions.Requirement;
import dev.throughline.logging.LineFormat;
import dev.throughline.store.internal.foreign.OtherHooks;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;
import org.slf4j.helpers.SubstituteLoggerFactory;

/**
 * Stores each log line that has an id, and each hop of this process, in a SQLite file. Include
 * {@code dev/throughline/store/sqlite.xml} to use it.
 *
 * <p>Logging never waits for the disk, except while the JVM is shutting down. What does not fit in
 * the queue or on the disk is counted and warned about, and its request is marked in the store.
 * Several processes on one machine can write the same file.
 */
public final class StoreAppender extends UnsynchronizedAppenderBase<ILoggingEvent> {
  private static final String OFF = "The log store is off. ";
  private static final TraceKey<Long> HEARD_AT = TraceKey.named("hop start");
  private static final Requirement INSTANTS =
      Requirement.probe(
          "Logback", "1.3", () -> (Function<ILoggingEvent, ?>) ILoggingEvent::getInstant);

  private final TraceKey<Boolean> isLeftOut = TraceKey.named("left out of the log store");
  private final HopListener hops = new HopRecorder();
  private String file = "logs.sqlite";
  private String maxAge = "7 days";
  private String maxSize = "512MB";
  private String queueSize = "100000";
  private String ignore = "none";
  private volatile LeftOut leftOut = LeftOut.NONE;
  private LineFormat format = new LineFormat();
  private volatile @Nullable StoreWriter writer;
  private volatile boolean refused;
  private @Nullable Thread shutdownHook;

  /** Logback calls this. */
  public StoreAppender() {}

  /** Sets the store's path. Missing folders are made. */
  public void setFile(String file) {
    this.file = file;
  }

  /** Sets how long a request is kept, such as {@code 7 days} or {@code 12 hours}. */
  public void setMaxAge(String maxAge) {
    this.maxAge = maxAge;
  }

  /** Sets the size above which the oldest requests are removed, such as {@code 512MB}. */
  public void setMaxSize(String maxSize) {
    this.maxSize = maxSize;
  }

  /** Sets how many lines and hops may wait for the disk. Together they hold 32 MiB at most. */
  public void setQueueSize(String queueSize) {
    this.queueSize = queueSize;
  }

  /**
   * Sets the HTTP paths and the operations whose hops and lines are not stored, with commas between
   * them; {@code *} is any text.
   */
  public void setIgnore(String patterns) {
    this.ignore = patterns;
  }

  /** Sets the service's name and the masking. */
  public void setFormat(LineFormat format) {
    this.format = format;
  }

  /** Returns how many lines and hops could not be stored since the start, for use as a metric. */
  public long lost() {
    StoreWriter running = writer;
    return running == null ? 0 : running.lost();
  }

  /** Returns how many lines and hops are waiting for the disk, for use as a metric. */
  public int queued() {
    StoreWriter running = writer;
    return running == null ? 0 : running.queued();
  }

  @Override
  public synchronized void start() {
    if (isStarted()) {
      return;
    }
    StoreWriter starting;
    try {
      INSTANTS.check("log store");
      format.check();
      leftOut = LeftOut.parse(ignore);
      starting =
          new StoreWriter(
              StoreSettings.parse(file, maxAge, maxSize, queueSize),
              warning -> tell(Level.WARN, warning),
              this::openOnceSlf4jHasStarted);
    } catch (IllegalArgumentException | IllegalStateException e) {
      addError(OFF + e.getMessage());
      return;
    }
    refused = false;
    if (!slf4jIsStarting() && !open(starting, this::addError)) {
      return;
    }
    writer = starting;
    super.start();
    Trace.addHopListener(hops);
    starting.start();
    shutdownHook = new Thread(starting::seeOutOtherHooks, OtherHooks.OUR_NAME);
    try {
      Runtime.getRuntime().addShutdownHook(shutdownHook);
    } catch (IllegalStateException shuttingDown) {
      starting.drain();
    }
  }

  /** The driver logs as it opens a file, and SLF4J complains of every call while it is starting. */
  private static boolean slf4jIsStarting() {
    return LoggerFactory.getILoggerFactory() instanceof SubstituteLoggerFactory;
  }

  private boolean openOnceSlf4jHasStarted(StoreWriter starting) {
    while (slf4jIsStarting()) {
      LockSupport.parkNanos(1_000_000);
    }
    return open(starting, error -> tell(Level.ERROR, error));
  }

  private boolean open(StoreWriter starting, Consumer<String> errors) {
    try {
      starting.open();
      return true;
    } catch (SQLException | IOException | RuntimeException | LinkageError e) {
      refused = true;
      Trace.removeHopListener(hops);
      errors.accept(
          OFF + (e instanceof Schema.Refusal ? e.getMessage() : file + " cannot be opened: " + e));
      return false;
    }
  }

  /** Writes all that is queued, waiting up to 30 seconds for a file that another process holds. */
  @Override
  public synchronized void stop() {
    StoreWriter running = writer;
    if (!isStarted() || running == null) {
      return;
    }
    Trace.removeHopListener(hops);
    super.stop();
    running.stop();
    try {
      Runtime.getRuntime().removeShutdownHook(shutdownHook);
    } catch (IllegalStateException shuttingDown) {
      // The hook will find nothing to do.
    }
  }

  @Override
  protected void append(ILoggingEvent event) {
    Map<String, String> mdc = event.getMDCPropertyMap();
    String logged = mdc.get("requestId");
    TraceContext context = Trace.current();
    String current = context.id();
    // An appender before ours may pass on another thread's event, or an earlier request's.
    if (current != null
        && Thread.currentThread().getName().equals(event.getThreadName())
        && (logged == null || mdc.containsValue(current))) {
      if (context.get(isLeftOut) == null) {
        store(current, () -> Rows.line(format, event, current, context.hopId()));
      }
    } else if (logged != null && Trace.isValidId(logged)) {
      store(logged, () -> Rows.line(format, event, logged, mdc.get("hopId")));
    }
  }

  private void store(String id, Supplier<Row> row) {
    if (refused) {
      return;
    }
    StoreWriter running = requireNonNull(writer);
    try {
      running.add(row.get());
    } catch (RuntimeException e) {
      running.lose(id, e);
      throw e; // Logback, or the core for a hop, reports it and goes on.
    }
  }

  /** A status alone would be seen by nobody once Logback has started. */
  private void tell(Level level, String message) {
    addWarn(message);
    if (isStarted() && getContext() instanceof LoggerContext logback && hasOtherAppender(logback)) {
      logback.getLogger(StoreAppender.class).atLevel(level).log(message);
    } else {
      System.err.println("Throughline log store: " + message);
    }
  }

  private boolean hasOtherAppender(LoggerContext logback) {
    var appenders = logback.getLogger(Logger.ROOT_LOGGER_NAME).iteratorForAppenders();
    while (appenders.hasNext()) {
      var appender = appenders.next();
      if (appender != this && appender.isStarted()) {
        return true;
      }
    }
    return false;
  }

  private final class HopRecorder implements HopListener {
    @Override
    public void hopStarted(Event hop) {
      Trace.put(HEARD_AT, Micros.now());
      if (leftOut.covers(hop)) {
        Trace.put(isLeftOut, true);
      }
    }

    @Override
    public void hopEnded(Event hop) {
      if (hop.context().get(isLeftOut) != null) {
        return;
      }
      String id = requireNonNull(hop.context().id());
      // Either can be late, and the second by so much that the hop's lines would come before it.
      long started =
          Math.min(
              requireNonNullElse(hop.context().get(HEARD_AT), Long.MAX_VALUE),
              Micros.now() - Micros.of(hop.duration()));
      store(id, () -> Rows.hop(format, hop, id, started));
    }
  }
}
