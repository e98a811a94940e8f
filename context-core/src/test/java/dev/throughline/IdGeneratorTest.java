package dev.throughline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IdGeneratorTest extends CoreTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 4, 7})
  void uuidsHaveTheirVersionAndNeverRepeatAcrossThreads(int version) {
    IdGenerator generator = named("UUID" + version);
    Set<String> ids =
        IntStream.range(0, 50_000)
            .parallel()
            .mapToObj(i -> generator.newId())
            .collect(Collectors.toSet());

    assertThat(ids).hasSize(50_000);
    assertThat(ids.stream().map(UUID::fromString))
        .allMatch(uuid -> uuid.version() == version && uuid.variant() == 2);
  }

  @Test
  void everyRandomBitOfAUuid4IsSetAboutHalfTheTime() {
    int[] ones = new int[128];
    for (int i = 0; i < 10_000; i++) {
      UUID uuid = UUID.fromString(IdGenerator.uuid4().newId());
      for (int bit = 0; bit < 64; bit++) {
        ones[bit] += (int) (uuid.getMostSignificantBits() >>> bit & 1);
        ones[64 + bit] += (int) (uuid.getLeastSignificantBits() >>> bit & 1);
      }
    }
    assertThat(IntStream.of(ones).filter(count -> Math.abs(count - 5000) < 500)).hasSize(122);
  }

  @Test
  void timeBasedUuidsHoldTheTime() {
    long before = System.currentTimeMillis();
    UUID seven = UUID.fromString(IdGenerator.uuid7().newId());
    UUID one = UUID.fromString(IdGenerator.uuid1().newId());
    long after = System.currentTimeMillis();

    assertThat(seven.getMostSignificantBits() >>> 16).isBetween(before, after);
    Instant gregorian = Instant.parse("1582-10-15T00:00:00Z");
    assertThat(gregorian.plusMillis(one.timestamp() / 10_000).toEpochMilli())
        .isBetween(before, after + 10);
    assertThat(one.node() >>> 40 & 1).as("multicast bit").isOne();
  }

  @Test
  void shortIdsAndPrefixes() {
    assertThat(named("short").newId()).matches("[0-9a-f]{8}");
    assertThat(IdGenerator.shortHex().withPrefix("req-").newId()).matches("req-[0-9a-f]{8}");
    assertThatIllegalArgumentException().isThrownBy(() -> IdGenerator.uuid4().withPrefix("a b"));
  }

  @Test
  void theCounterIsTheSameInEveryRun() {
    List<String> ids = Stream.generate(named("counter")::newId).limit(28).toList();
    assertThat(ids).startsWith("a", "b", "c").endsWith("z", "aa", "ab");
  }

  @Test
  void aSequenceNamesItsProcessAndCounts() {
    IdGenerator sequence = named("sequence");
    String first = sequence.newId();
    assertThat(first).matches(ProcessHandle.current().pid() + "@[^/]+/[0-9a-f]{24}-0{15}1");
    assertThat(sequence.newId()).isEqualTo(first.substring(0, first.length() - 1) + "2");
  }

  @Test
  void aSequenceDrawsANewRandomPartAfterItsMaximum() {
    IdGenerator sequence =
        IdGenerator.sequenceBuilder()
            .prefix("p")
            .prefixSeparator(":")
            .counterSeparator("_")
            .randomBytes(8)
            .maximum(2)
            .build();
    List<String> ids = IntStream.range(0, 1000).parallel().mapToObj(i -> sequence.newId()).toList();

    assertThat(ids).doesNotHaveDuplicates().allMatch(id -> id.matches("p:[0-9a-f]{16}_0{15}[12]"));
    assertThat(ids.stream().map(id -> id.substring(0, 18)).distinct()).hasSize(500);
  }

  @Test
  void aSequenceThatWouldBeInvalidFailsWhenBuilt() {
    assertThatIllegalArgumentException()
        .isThrownBy(IdGenerator.sequenceBuilder().prefix("a b")::build);
    assertThatIllegalArgumentException()
        .isThrownBy(IdGenerator.sequenceBuilder().maximum(0)::build);
    assertThatIllegalArgumentException()
        .isThrownBy(IdGenerator.sequenceBuilder().randomBytes(0)::build);
  }

  @Test
  void aCustomGeneratorReadsInboundHeaders() {
    IdGenerator byTenant =
        new IdGenerator() {
          @Override
          public String newId() {
            return "plain";
          }

          @Override
          public String newId(Function<String, String> headers) {
            return headers.apply("X-Tenant") + "-1";
          }
        };
    TraceConfig config = TraceConfig.builder().generator(byTenant).idPrefix("p.").build();
    assertThat(
            Propagator.of("map", Carrier.forMap(), config).extract(Map.of("x-tenant", "acme")).id())
        .isEqualTo("p.acme-1");
  }

  private static IdGenerator named(String name) {
    return TraceConfig.from(Map.of("throughline.generator", name)).generator();
  }
}
