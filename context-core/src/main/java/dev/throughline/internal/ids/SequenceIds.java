package dev.throughline.internal.ids;

import static java.util.Objects.requireNonNull;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;

/** Ids made of a prefix, a random part and a counter, which sort in the order of their making. */
public final class SequenceIds {
  public static final long LARGEST_COUNT = 9_999_999_999_999_999L;

  private static final int DIGITS = 16;
  private static final int MAX_RANDOM_BYTES = 32;
  private static final int MAX_HOST_LENGTH = 64;

  /** All the ids that share one random part. */
  private record Run(String stem, AtomicLong count) {}

  private final String prefix;
  private final int randomBytes;
  private final String separator;
  private final long maximum;
  private final AtomicReference<Run> run;

  public SequenceIds(String prefix, int randomBytes, String separator, long maximum) {
    if (randomBytes < 1 || randomBytes > MAX_RANDOM_BYTES) {
      throw new IllegalArgumentException(
          "randomBytes must be 1 to " + MAX_RANDOM_BYTES + ", not " + randomBytes);
    }
    if (maximum < 1 || maximum > LARGEST_COUNT) {
      throw new IllegalArgumentException(
          "maximum must be 1 to " + LARGEST_COUNT + ", not " + maximum);
    }
    this.prefix = prefix;
    this.randomBytes = randomBytes;
    this.separator = separator;
    this.maximum = maximum;
    Run first = newRun();
    Ids.checked(format(first, maximum));
    run = new AtomicReference<>(first);
  }

  public String newId() {
    while (true) {
      Run current = requireNonNull(run.get());
      long count = current.count().incrementAndGet();
      if (count <= maximum) {
        return format(current, count);
      }
      run.compareAndSet(current, newRun());
    }
  }

  private Run newRun() {
    return new Run(prefix + RandomIds.hex(randomBytes) + separator, new AtomicLong());
  }

  private static String format(Run run, long count) {
    String digits = Long.toString(count);
    return run.stem() + "0".repeat(DIGITS - digits.length()) + digits;
  }

  /** {@code pid@host}, with the host's name cut down to what an id may hold. */
  public static String processName() {
    StringBuilder name = new StringBuilder().append(ProcessHandle.current().pid()).append('@');
    hostName()
        .chars()
        .limit(MAX_HOST_LENGTH)
        .forEach(c -> name.append(Ids.isAllowed((char) c) ? (char) c : '-'));
    return name.toString();
  }

  // The environment comes first because the JDK's answer can wait for a name server.
  private static String hostName() {
    for (String variable : List.of("HOSTNAME", "COMPUTERNAME")) {
      String name = System.getenv(variable);
      if (name != null && !name.isBlank()) {
        return name;
      }
    }
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      return "localhost";
    }
  }
}
