package dev.throughline.neighbours;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.Scope;
import dev.throughline.Trace;
import dev.throughline.TraceConfig;
import dev.throughline.TraceContext;
import dev.throughline.grpc.TraceClientInterceptor;
import dev.throughline.grpc.TraceServerInterceptor;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Random fields through random chains of transports. {@code -Dseed=N} tries others. */
class FieldChainsTest {
  private static final long SEED = Long.getLong("seed", 1);
  private static final List<String> NAMES = List.of("tenant", "city", "userId");
  private static final Map<String, String> SETTINGS =
      Map.of("throughline.fields", "tenant,city,userId=x-user-id");
  private static final List<String> AWKWARD =
      List.of(
          " ", "\t", "\r\n", "\0", ",", ";", "=", "\"", "\\", "+", "%", "%41", "%zz", "tenant=");

  @AutoClose private static Link grpc;
  @AutoClose private static Link kafka;
  @AutoClose private static Link rabbit;

  @BeforeAll
  static void connect() throws Exception {
    TraceConfig config = TraceConfig.from(SETTINGS);
    grpc =
        new GrpcLink(
            List.of(new TraceClientInterceptor(config)),
            List.of(new TraceServerInterceptor(config)));
    kafka = KafkaLink.withOurs(SETTINGS);
    rabbit = new RabbitLink(config);
  }

  @Test
  void anAwkwardValueSurvivesKafkaThenGrpcThenRabbitMq() throws Exception {
    String value = "Zoë 東京 50%+1, a=b;c";
    assertSurvives("abc-1", Map.of("tenant", value, "userId", value), List.of(kafka, grpc, rabbit));
  }

  @Test
  void anyFieldSurvivesAnyChain() throws Exception {
    var random = new Random(SEED);
    List<Link> links = List.of(grpc, kafka, rabbit);
    for (int n = 0; n < 150; n++) {
      Map<String, String> fields = new HashMap<>();
      for (String name : NAMES) {
        if (random.nextInt(4) > 0) {
          fields.put(name, anyValue(random));
        }
      }
      List<Link> chain =
          random.ints(random.nextInt(1, 6), 0, links.size()).mapToObj(links::get).toList();
      assertSurvives("seed-" + SEED + "-case-" + n, fields, chain);
    }
  }

  /** Up to 40 pieces of at most 12 encoded bytes, so that three values are within the limit. */
  private static String anyValue(Random random) {
    var value = new StringBuilder();
    for (int pieces = random.nextInt(random.nextBoolean() ? 4 : 41); pieces > 0; pieces--) {
      switch (random.nextInt(4)) {
        case 0 -> value.append(AWKWARD.get(random.nextInt(AWKWARD.size())));
        case 1 -> value.appendCodePoint(random.nextInt(0x100));
        case 2 -> value.appendCodePoint(random.nextInt(Character.MIN_SURROGATE));
        default -> value.appendCodePoint(random.nextInt(0xE000, Character.MAX_CODE_POINT + 1));
      }
    }
    return value.toString();
  }

  private static void assertSurvives(String id, Map<String, String> fields, List<Link> chain)
      throws Exception {
    TraceContext context;
    try (Scope scope = Trace.open(id)) {
      fields.forEach(Trace::put);
      Trace.put("unlisted", "stays at home");
      context = Trace.current();
    }
    for (Link link : chain) {
      try (Scope scope = context.open()) {
        link.send();
      }
      Arrival arrival = link.receive();
      context = arrival.ours();
      assertThat(context.id()).isEqualTo(id);
      assertThat(context.fields())
          .as("%s after %s, with %s", id, link.getClass().getSimpleName(), arrival.headers())
          .isEqualTo(fields);
    }
  }
}
