package dev.throughline.internal.ids;

import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The random ids.
 *
 * <p>{@code ThreadLocalRandom} needs no lock and no state of ours on a thread, but it is seeded
 * from the clock, so two processes that start together could share its stream. Each draw is
 * therefore mixed with a key that this process takes once from {@code SecureRandom}: 64 bits for
 * each half of an id.
 */
public final class RandomIds {
  private static final long GREGORIAN_TO_UNIX_TICKS = 0x01b2_1dd2_1381_4000L;
  private static final long TICKS_PER_MILLISECOND = 10_000;
  private static final long HIGH_KEY;
  private static final long LOW_KEY;

  static {
    SecureRandom random = new SecureRandom();
    HIGH_KEY = random.nextLong();
    LOW_KEY = random.nextLong();
  }

  // RFC 9562 marks a random node by the multicast bit, which no network card has.
  private static final long CLOCK_SEQUENCE_AND_NODE = low() | 1L << 40;
  private static final AtomicLong LAST_TICK = new AtomicLong();

  private RandomIds() {}

  public static String uuid4() {
    return uuid(4, high(), low());
  }

  public static String uuid7() {
    return uuid(7, System.currentTimeMillis() << 16 | high() >>> 48, low());
  }

  public static String uuid1() {
    long now = System.currentTimeMillis() * TICKS_PER_MILLISECOND + GREGORIAN_TO_UNIX_TICKS;
    long tick = LAST_TICK.accumulateAndGet(now, (last, clock) -> Math.max(last + 1, clock));
    long time = tick << 32 | (tick >>> 16 & 0xffff_0000L) | tick >>> 48;
    return uuid(1, time, CLOCK_SEQUENCE_AND_NODE);
  }

  public static String shortHex() {
    return HexFormat.of().toHexDigits((int) (high() ^ low()));
  }

  public static String hopId() {
    return HexFormat.of().toHexDigits(high() ^ low());
  }

  public static String hex(int bytes) {
    StringBuilder digits = new StringBuilder();
    while (digits.length() < 2 * bytes) {
      digits.append(HexFormat.of().toHexDigits(high())).append(HexFormat.of().toHexDigits(low()));
    }
    return digits.substring(0, 2 * bytes);
  }

  private static String uuid(long version, long high, long low) {
    return new UUID((high & ~0xf000L) | version << 12, (low & -1L >>> 2) | 1L << 63).toString();
  }

  private static long high() {
    return keyed(HIGH_KEY);
  }

  private static long low() {
    return keyed(LOW_KEY);
  }

  // Both steps are one-to-one, so no randomness is lost.
  private static long keyed(long key) {
    long bits = (ThreadLocalRandom.current().nextLong() ^ key) * 0x9e37_79b9_7f4a_7c15L;
    return bits ^ bits >>> 32;
  }
}
