package dev.throughline.spring;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.throughline.TraceConfig;
import dev.throughline.fixtures.LogLines;
import dev.throughline.internal.warnings.Warnings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** What people type in Boot's files and variables either works or is refused by name. */
class TypedSettingsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void everySwitchTakesTheWordsOfAFlag(Switch which) {
    for (String word : new String[] {"true", "TRUE ", " yes", "On\t"}) {
      assertThat(which.isOn(having(which.key(), word))).as(word).isTrue();
    }
    for (String word : new String[] {"false", "False ", " NO", "off"}) {
      assertThat(which.isOn(having(which.key(), word))).as(word).isFalse();
    }
    assertThatThrownBy(() -> BoundSettings.given(having(which.key(), "flase")))
        .isInstanceOf(InvalidConfigurationPropertyValueException.class)
        .hasMessageContaining(which.key());
  }

  @Test
  void thePartsAndTheLogPatternFollowThoseWords() throws IOException {
    String text =
        """
        throughline.enabled=Yes\s
        throughline.kafka.enabled=no
        throughline.logging.enabled=OFF\s
        """;
    try (var context = start("properties", text)) {
      assertThat(context.getBeanDefinitionNames())
          .contains("throughlineRabbit")
          .doesNotContain("throughlineKafka");
      assertThat(context.getEnvironment().getProperty("logging.pattern.correlation", ""))
          .doesNotContain("requestId");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "throughline.kafak.enabled, 1",
    "throughline.kafka.enable, 1",
    "throughline.kafka, 1",
    "throughline.http.client.enabled, 1",
    "THROUGHLINE_KAFAK_ENABLED, 1",
    "throughline.httpClient.enabled, 0",
    "THROUGHLINE_HTTP_CLIENT_ENABLED, 0",
    "THROUGHLINE_HTTPCLIENT_ENABLED, 0"
  })
  void aSwitchEitherWorksOrGetsAHint(String name, int hints) {
    Warnings.reset();
    ConfigurableEnvironment environment = having(name, "false");
    try (LogLines log = new LogLines()) {
      BoundSettings.given(environment);
      assertThat(log.containing("throughline.kafka.enabled")).hasSize(hints);
    }
    assertThat(Switch.HTTP_CLIENT.isOn(environment)).isEqualTo(hints > 0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{tenant: , userId: '${user.header:x-user}'}",
        "[tenant, userId: x-user]",
        "[tenant, userId=x-user]",
        "tenant, userId=x-user"
      })
  void fieldsMayBeAMapAListOrText(String fields) throws IOException {
    try (var context = start("yml", "throughline:\n  fields: " + fields)) {
      assertThat(TraceConfig.defaults().fields())
          .containsOnly(entry("tenant", "baggage"), entry("userId", "x-user"));
    }
  }

  @Test
  void aLaterSourceAddsToAMapAndReplacesAList() throws IOException {
    String text = "throughline: {fields: {a: x-a, b: x-b}, hosts: [one, two]}";
    try (var context =
        start("yml", text, "--throughline.fields.b=x-c", "--throughline.hosts[0]=three")) {
      assertThat(TraceConfig.defaults().fields())
          .containsOnly(entry("a", "x-a"), entry("b", "x-c"));
      assertThat(TraceConfig.defaults().hosts()).containsExactly("three");
    }
    try (var context = start("yml", text, "--throughline.fields=none")) {
      assertThat(TraceConfig.defaults().fields()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "hosts | {orders: orders.example}",
        "hosts | [name: orders]",
        "also-read | {b3: true}"
      })
  void aMapUnderAnotherListIsRefusedByName(String name, String value) {
    assertThatThrownBy(() -> start("yml", "throughline:\n  " + name + ": " + value))
        .rootCause()
        .isInstanceOf(InvalidConfigurationPropertyValueException.class)
        .hasMessageContaining("throughline." + name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"properties", "yml"})
  void aByteOrderMarkDoesNotHideTheFirstKey(String type) throws IOException {
    try (var context = start(type, "\uFEFFthroughline.trust-inbound: false\r\n")) {
      assertThat(TraceConfig.defaults().trustInbound()).isFalse();
    }
    try (var context = start(type, "\uFEFFthroughline.enabled: off\r\n")) {
      assertThat(context.containsBean("throughlineSettings")).isFalse();
    }
  }

  private static ConfigurableEnvironment having(String name, String value) {
    var environment = new StandardEnvironment();
    Map<String, Object> one = Map.of(name, value);
    environment
        .getPropertySources()
        .addFirst(
            name.contains(".")
                ? new MapPropertySource("typed", one)
                : new SystemEnvironmentPropertySource("systemEnvironment", one));
    return environment;
  }

  private ConfigurableApplicationContext start(String type, String text, String... arguments)
      throws IOException {
    Path file = Files.writeString(folder.resolve("application." + type), text);
    return new SpringApplicationBuilder(ThroughlineAutoConfiguration.class)
        .web(WebApplicationType.NONE)
        .properties("spring.main.banner-mode=off", "spring.config.location=" + file.toUri())
        .run(arguments);
  }
}
