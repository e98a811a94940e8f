package dev.throughline.spring;

import dev.throughline.TraceConfig;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.util.ClassUtils;

/** Hands Boot's properties to the core, which alone knows what they may be. */
final class BoundSettings {
  private static final ConfigurationPropertyName PREFIX =
      ConfigurationPropertyName.of("throughline");

  private BoundSettings() {}

  /** The core's settings in these properties. The starter's own switches are checked on the way. */
  static Map<String, String> given(ConfigurableEnvironment environment) {
    Binder binder = Binder.get(environment);
    Map<String, String> given = new LinkedHashMap<>();
    for (String key : TraceConfig.keys()) {
      binder
          .bind(key, Bindable.listOf(String.class))
          .ifBound(items -> given.put(key, String.join(",", items)));
    }
    for (ConfigurationPropertyName name : namesIn(environment)) {
      if (name.getLastElement(ConfigurationPropertyName.Form.UNIFORM).equals("enabled")) {
        checkSwitch(name.toString(), binder.bind(name, Bindable.of(String.class)).orElse("true"));
      } else if (TraceConfig.keys().stream()
          .map(ConfigurationPropertyName::of)
          .noneMatch(key -> key.equals(name) || key.isAncestorOf(name))) {
        given.put(name.toString(), ""); // For the core's warning.
      }
    }
    requireModule(environment, "request-logging", "dev.throughline.logging.AccessLog");
    requireModule(environment, "log-store", "dev.throughline.store.StoreAppender");
    requireModule(environment, "error-codes", "dev.throughline.errors.Problem");
    return given;
  }

  static TraceConfig bind(Map<String, String> given, TraceConfig base) {
    try {
      return base.with(given);
    } catch (IllegalArgumentException e) {
      throw forReport(e, given::get);
    }
  }

  /** The core reads system properties and the environment itself, and may find the fault first. */
  static TraceConfig reported(Supplier<TraceConfig> settings) {
    try {
      return settings.get();
    } catch (IllegalArgumentException e) {
      throw forReport(e, System::getProperty);
    }
  }

  private static void requireModule(
      ConfigurableEnvironment environment, String module, String className) {
    String key = "throughline." + module + ".enabled";
    if ("true".equalsIgnoreCase(environment.getProperty(key))
        && !ClassUtils.isPresent(className, BoundSettings.class.getClassLoader())) {
      throw new InvalidConfigurationPropertyValueException(
          key, "true", "Add the dependency dev.throughline:" + module);
    }
  }

  /** Boot's conditions take any word but "false" for true. */
  private static void checkSwitch(String key, @Nullable String value) {
    if (!"true".equalsIgnoreCase(value) && !"false".equalsIgnoreCase(value)) {
      throw new InvalidConfigurationPropertyValueException(key, value, "Allowed: true or false");
    }
  }

  private static RuntimeException forReport(
      IllegalArgumentException bad, Function<String, @Nullable String> values) {
    String message = String.valueOf(bad.getMessage());
    String key = message.substring(0, Math.max(0, message.indexOf(' ')));
    return TraceConfig.keys().contains(key)
        ? new InvalidConfigurationPropertyValueException(key, values.apply(key), message)
        : bad;
  }

  /** Not the environment's variables, whose underscores Boot cannot tell from dots. */
  private static Set<ConfigurationPropertyName> namesIn(ConfigurableEnvironment environment) {
    Set<ConfigurationPropertyName> names = new LinkedHashSet<>();
    for (var source : ConfigurationPropertySources.get(environment)) {
      if (source instanceof IterableConfigurationPropertySource listed
          && !(source.getUnderlyingSource() instanceof SystemEnvironmentPropertySource)) {
        listed.stream().filter(PREFIX::isAncestorOf).forEach(names::add);
      }
    }
    return names;
  }
}
