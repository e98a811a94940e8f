package dev.throughline.internal.warnings;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RateLimitTest {
  @Test
  void aWarningComesAgainAfterAMinuteWithItsCount() {
    AtomicLong clock = new AtomicLong(-5);
    RateLimit limit = new RateLimit(clock::get);
    assertThat(List.of(limit.admit("a"), limit.admit("a"), limit.admit("b")))
        .containsExactly(1L, 0L, 1L);
    clock.addAndGet(SECONDS.toNanos(59));
    assertThat(limit.admit("a")).isZero();
    clock.addAndGet(SECONDS.toNanos(1));
    assertThat(limit.admit("a")).isEqualTo(3);
    assertThat(IntStream.range(0, 5000).filter(i -> limit.admit("kind" + i) > 0).count())
        .isEqualTo(RateLimit.MAX_KINDS - 1);
  }
}
