package dev.throughline.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.throughline.TraceConfig;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.boot.json.JsonParserFactory;
import org.springframework.core.env.StandardEnvironment;

/** What IDEs show of our properties agrees with the core's table and the starter's switches. */
class MetadataTest {
  private final Map<String, Object> defaults = new HashMap<>();

  @BeforeEach
  void readTheMetadata() throws IOException {
    String json =
        Files.readString(Path.of("src/main/resources/META-INF/spring-configuration-metadata.json"));
    for (Object each :
        (List<?>) JsonParserFactory.getJsonParser().parseMap(json).get("properties")) {
      Map<?, ?> property = (Map<?, ?>) each;
      Object value = property.get("defaultValue");
      defaults.put((String) property.get("name"), value == null ? "" : value);
    }
  }

  @Test
  void itNamesEverySettingAndSwitchAndNothingElse() {
    assertThat(defaults.keySet())
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(TraceConfig.keys().stream(), Stream.of(Switch.values()).map(Switch::key))
                .toList());
  }

  @Test
  void givingASettingItsDefaultChangesNothing() throws ReflectiveOperationException {
    Map<String, Object> unchanged = shownBy(TraceConfig.defaults());
    assertThat(unchanged).containsKeys("header", "generator", "strict");
    for (String key : TraceConfig.keys()) {
      assertThat(shownBy(TraceConfig.from(Map.of(key, defaults.get(key)))))
          .as(key)
          .isEqualTo(unchanged);
    }
  }

  @Test
  void eachSwitchHasItsDefault() {
    for (Switch each : Switch.values()) {
      assertThat(defaults).containsEntry(each.key(), each.isOn(new StandardEnvironment()));
    }
  }

  private static Map<String, Object> shownBy(TraceConfig config)
      throws ReflectiveOperationException {
    Map<String, Object> shown = new HashMap<>();
    for (Method getter : TraceConfig.class.getDeclaredMethods()) {
      if (getter.getModifiers() == Modifier.PUBLIC
          && getter.getParameterCount() == 0
          && !getter.getName().matches("to[A-Z].*|hashCode")) {
        shown.put(getter.getName(), getter.invoke(config));
      }
    }
    return shown;
  }
}
