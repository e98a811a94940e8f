package dev.throughline.logging;

import static java.util.Objects.requireNonNull;

import com.sun.net.httpserver.Filter;
import dev.throughline.Trace;
import dev.throughline.internal.text.Glob;
import java.io.FilterInputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Says which HTTP bodies the {@link AccessLog} shows. Bodies are copied as the application reads
 * and writes them, so nothing is read early or held back. Immutable.
 */
public final class BodyLog {
  private static final int DEFAULT_LIMIT = 4096;
  private static final int MAX_LIMIT = 1024 * 1024;

  private record Rule(String method, Glob path, @Nullable String replacement) {}

  private final List<Rule> rules;
  private final int limit;
  private final Masking masking;

  /** Starts with no bodies, a cut at 4,096 bytes, and the default masking. */
  public BodyLog() {
    this(List.of(), DEFAULT_LIMIT, Masking.defaults());
  }

  private BodyLog(List<Rule> rules, int limit, Masking masking) {
    this.rules = rules;
    this.limit = limit;
    this.masking = masking;
  }

  /**
   * Shows the bodies of this method, or {@code *}, on matching paths. The first rule that matches
   * wins.
   */
  public BodyLog show(String method, String pathPattern) {
    return with(new Rule(method, Glob.of(pathPattern), null));
  }

  /** As {@link #show}, but with {@code placeholder} in place of each whole body. */
  public BodyLog replace(String method, String pathPattern, String placeholder) {
    return with(new Rule(method, Glob.of(pathPattern), requireNonNull(placeholder, "placeholder")));
  }

  /** Cuts each body at this many bytes, from 1 to 1 MiB. */
  public BodyLog cutAt(int bytes) {
    if (bytes < 1 || bytes > MAX_LIMIT) {
      throw new IllegalArgumentException(
          "A body is cut at 1 to " + MAX_LIMIT + " bytes, not " + bytes);
    }
    return new BodyLog(rules, bytes, masking);
  }

  /** Masks bodies in this way, before whatever the log's own format does. */
  public BodyLog maskedBy(Masking masking) {
    return new BodyLog(rules, limit, requireNonNull(masking, "masking"));
  }

  /**
   * Returns a filter for the JDK's server, to go after ours. For servlets see {@link
   * BodyLogFilter}.
   */
  public Filter httpServerFilter() {
    return Filter.beforeHandler(
        "Copies bodies for the access log",
        exchange -> {
          Bodies bodies =
              begin(
                  exchange.getRequestMethod(),
                  Objects.toString(exchange.getRequestURI().getPath(), ""));
          if (bodies != null) {
            exchange.setStreams(
                new Reads(exchange.getRequestBody(), bodies.request()),
                new Writes(exchange.getResponseBody(), bodies.response()));
          }
        });
  }

  /** Attaches empty bodies to the current request, if a rule matches and it has none yet. */
  @Nullable Bodies begin(String method, String path) {
    if (Trace.currentId() == null || Trace.get(Bodies.KEY) != null) {
      return null;
    }
    for (Rule rule : rules) {
      if ((rule.method().equals("*") || rule.method().equalsIgnoreCase(method))
          && rule.path().matches(path)) {
        Bodies bodies =
            new Bodies(
                new Bodies.Body(limit, rule.replacement(), masking),
                new Bodies.Body(limit, rule.replacement(), masking));
        Trace.put(Bodies.KEY, bodies);
        return bodies;
      }
    }
    return null;
  }

  private BodyLog with(Rule rule) {
    return new BodyLog(Stream.concat(rules.stream(), Stream.of(rule)).toList(), limit, masking);
  }

  static final class Reads extends FilterInputStream {
    private final Bodies.Body copy;

    Reads(InputStream in, Bodies.Body copy) {
      super(in);
      this.copy = copy;
    }

    @Override
    public int read() throws IOException {
      int b = in.read();
      if (b >= 0) {
        copy.write(b);
      }
      return b;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      int count = in.read(bytes, offset, length);
      copy.write(bytes, offset, count);
      return count;
    }
  }

  static final class Writes extends FilterOutputStream {
    private final Bodies.Body copy;

    Writes(OutputStream out, Bodies.Body copy) {
      super(out);
      this.copy = copy;
    }

    @Override
    public void write(int b) throws IOException {
      copy.write(b);
      out.write(b);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      out.write(bytes, offset, length);
      copy.write(bytes, offset, length);
    }

    @Override
    public void close() throws IOException {
      out.close();
    }
  }
}
