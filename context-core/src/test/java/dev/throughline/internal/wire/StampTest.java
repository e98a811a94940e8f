package dev.throughline.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class StampTest {
  private static final int SEEDS = 2_000;
  private static final List<String> NAMES = List.of("id", "baggage", "tenant", "accept");

  private record Header(String name, String value) {
    boolean is(String other) {
      return name.equalsIgnoreCase(other);
    }
  }

  @Test
  void untouchedMessageComesBackInItsOrderAndSpelling() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Stamp<Header> stamp = anyStamp(new Random(seed));

      assertThat(stamp.takeBack(List.copyOf(stamp.after())))
          .as("seed %d", seed)
          .isEqualTo(stamp.before());
    }
  }

  @Test
  void oursGoesAndWhatTheApplicationDidSinceStays() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      Stamp<Header> stamp = anyStamp(random);
      List<Header> now = new ArrayList<>(stamp.after());
      Set<String> touched = new HashSet<>();
      for (int edit = random.nextInt(4); edit >= 0; edit--) {
        String name = anyName(random);
        touched.add(name.toLowerCase(Locale.ROOT));
        boolean removes = random.nextBoolean();
        if (removes) {
          now.removeIf(header -> header.is(name));
        }
        if (!removes || random.nextBoolean()) {
          now.add(random.nextInt(now.size() + 1), new Header(name, "later" + edit));
        }
      }

      List<Header> left = stamp.takeBack(List.copyOf(now));

      List<Header> theirs = now.stream().filter(each -> !each.value().equals("ours")).toList();
      for (String name : NAMES) {
        List<Header> expected = named(name, touched.contains(name) ? theirs : stamp.before());
        assertThat(named(name, left)).as("%s, seed %d", name, seed).isEqualTo(expected);
      }
      assertThat(left).as("seed %d", seed).filteredOn(theirs::contains).isEqualTo(theirs);
    }
  }

  @Test
  void coveredHeadersReturnToThePlaceOfOurs() {
    Header first = new Header("Id", "bad");
    Header second = new Header("ID", "worse");
    Header ours = new Header("ID", "ours");
    Header other = new Header("accept", "text");
    Header later = new Header("tenant", "acme");
    Stamp<Header> stamp =
        new Stamp<>(Header::name, List.of(first, second, other), List.of(ours, other));

    assertThat(stamp.takeBack(List.of(ours, other, later)))
        .containsExactly(first, second, other, later);
  }

  private static Stamp<Header> anyStamp(Random random) {
    List<Header> before = new ArrayList<>();
    for (int i = random.nextInt(7); i > 0; i--) {
      before.add(new Header(anyName(random), "given" + i));
    }
    List<Header> after = new ArrayList<>(before);
    for (int i = random.nextInt(4); i > 0; i--) {
      String name = anyName(random);
      after.removeIf(header -> header.is(name));
      after.add(random.nextInt(after.size() + 1), new Header(name, "ours"));
    }
    return new Stamp<>(Header::name, List.copyOf(before), List.copyOf(after));
  }

  private static String anyName(Random random) {
    String name = NAMES.get(random.nextInt(NAMES.size()));
    return random.nextBoolean() ? name : name.toUpperCase(Locale.ROOT);
  }

  private static List<Header> named(String name, List<Header> headers) {
    return headers.stream().filter(header -> header.is(name)).toList();
  }
}
