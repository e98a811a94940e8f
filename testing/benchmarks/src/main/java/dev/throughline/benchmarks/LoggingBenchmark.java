package dev.throughline.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.core.encoder.Encoder;
import dev.throughline.logging.JsonLineEncoder;
import dev.throughline.logging.LevelOverride;
import dev.throughline.logging.LevelOverrides;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;
import net.logstash.logback.encoder.LogstashEncoder;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.slf4j.LoggerFactory;

/**
 * A JSON line with an id and three fields, and a disabled DEBUG call. Bare is the encoder that ours
 * is built on.
 */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class LoggingBenchmark {
  @Param({"BARE", "THROUGHLINE"})
  public Library library;

  private final ch.qos.logback.classic.Logger log =
      (ch.qos.logback.classic.Logger) LoggerFactory.getLogger("shop.Orders");
  private final Map<String, String> mdc = new LinkedHashMap<>();
  private Encoder<ILoggingEvent> encoder;

  public LoggingBenchmark() {}

  @Setup
  public void setUp() {
    boolean ours = library == Library.THROUGHLINE;
    mdc.put("requestId", UUID.randomUUID().toString());
    mdc.put("userId", "u1");
    mdc.put("tenant", "acme");
    mdc.put("apiToken", "t0p");
    encoder = ours ? new JsonLineEncoder() : new LogstashEncoder();
    encoder.setContext(log.getLoggerContext());
    encoder.start();
    String line = new String(json(), UTF_8);
    if (!line.contains(mdc.get("requestId")) || line.contains("t0p") == ours) {
      throw new IllegalStateException("The line is " + line);
    }
    if (ours) {
      LevelOverrides.set(LevelOverride.to(org.slf4j.event.Level.DEBUG));
      LevelOverrides.clear();
    }
  }

  @Benchmark
  public byte[] json() {
    LoggingEvent event =
        new LoggingEvent("", log, Level.INFO, "placed order {}", null, new Object[] {7});
    event.setMDCPropertyMap(mdc);
    return encoder.encode(event);
  }

  @Benchmark
  public void disabledDebug() {
    log.debug("placed order {}", mdc);
  }
}
