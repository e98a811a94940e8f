package dev.throughline.logging;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MaskingTest {
  private final Masking masking = Masking.defaults();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          /login?user=ada&Password=t0p&next=1 | /login?user=ada&Password=***&next=1
          user%5Bpass%77ord%5D=t0p | user%5Bpass%77ord%5D=***
          authorization=Bearer t0p sent | authorization=*** sent
          Login(secret='t0p x', n=1) | Login(secret='***', n=1)
          amqp://ada:t0p:@x@host:5672/v | amqp://ada:***@host:5672/v
          http://host:8080/a@b | http://host:8080/a@b
          {"a":{"apiToken" : "t0\\"p","n":1}} | {"a":{"apiToken" : "***","n":1}}
          {"secrets":[{"k":"t0]p"}],"n":1} | {"secrets":"***","n":1}
          {"X-Api-Key":12345,"n":1} | {"X-Api-Key":"***","n":1}
          {"cookie":"cut sho | {"cookie":"***"
          {"b":"{\\"token\\":\\"t0p\\"}"} | {"b":"{\\"token\\":\\"***\\"}"}
          invalid token: expired | invalid token: expired
          """)
  void secretsInTextAreMasked(String text, String masked) {
    assertThat(masking.text("message", text)).isEqualTo(masked);
  }

  @Test
  void objectsAreCopiedAtAnyDepthAndNotChanged() {
    record Login(String user, String password) {}
    Map<String, Object> given =
        new TreeMap<>(
            Map.of("list", new Object[] {new Login("ada", "t0p")}, "COOKIE", List.of("t0p")));
    assertThat(masking.value("key", given))
        .hasToString("{COOKIE=***, list=[{user=ada, password=***}]}");
    assertThat(given.get("COOKIE")).isEqualTo(List.of("t0p"));
  }

  @Test
  void cyclesAndHugeValuesEndAtALimit() {
    List<Object> cycle = new ArrayList<>();
    IntStream.range(0, 100).forEach(i -> cycle.add(cycle));
    assertThat(masking.value("key", cycle).toString())
        .startsWith("[[[[[[[[(too deep)")
        .contains("(too many)")
        .hasSizeLessThan(20_000);
  }

  @Test
  void aRuleThatThrowsHidesTheValue() {
    assertThat(masking.withRule((key, value) -> value.substring(99)).text("key", "t0p"))
        .startsWith("***")
        .doesNotContain("t0p");
  }
}
