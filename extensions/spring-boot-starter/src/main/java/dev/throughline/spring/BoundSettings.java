package dev.throughline.spring;

import dev.throughline.TraceConfig;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.bind.BindResult;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.PropertySourcesPlaceholdersResolver;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** Hands Boot's properties to the core, which alone knows what they may be. */
final class BoundSettings {
  private static final ConfigurationPropertyName PREFIX =
      ConfigurationPropertyName.of("throughline");

  private BoundSettings() {}

  /** The core's settings in these properties. The starter's own switches are checked on the way. */
  static Map<String, String> given(ConfigurableEnvironment environment) {
    checkSwitches(environment);
    Map<String, String> given = new LinkedHashMap<>();
    for (String key : TraceConfig.keys()) {
      collect(environment, ConfigurationPropertyName.of(key), given);
    }
    for (var source : ConfigurationPropertySources.get(environment)) {
      for (ConfigurationPropertyName name : namesUnder(PREFIX, source)) {
        if (Switch.isMeantBy(name.toString())) {
          Switch.hintIfMisspelled(name.toString());
        } else if (TraceConfig.keys().stream()
            .map(ConfigurationPropertyName::of)
            .noneMatch(key -> key.equals(name) || key.isAncestorOf(name))) {
          given.put(name.toString(), ""); // For the core's warning.
        }
      }
    }
    return given;
  }

  /** As everywhere in Boot, a value or a list hides later sources, and a map adds to them. */
  private static void collect(
      ConfigurableEnvironment environment,
      ConfigurationPropertyName key,
      Map<String, String> given) {
    var placeholders = new PropertySourcesPlaceholdersResolver(environment);
    int depth = key.getNumberOfElements();
    for (var source : ConfigurationPropertySources.get(environment)) {
      Binder binder = new Binder(List.of(source), placeholders);
      List<ConfigurationPropertyName> parts = namesUnder(key, source);
      boolean isListOfMaps =
          parts.stream()
              .anyMatch(
                  part -> part.isNumericIndex(depth) && part.getNumberOfElements() > depth + 1);
      for (ConfigurationPropertyName part : parts) {
        if (isListOfMaps || !part.isNumericIndex(depth)) {
          given.putIfAbsent(
              spelled(key, part), binder.bind(part, Bindable.of(String.class)).orElse(""));
        }
      }
      if (isListOfMaps) {
        return;
      }
      BindResult<List<String>> items = binder.bind(key, Bindable.listOf(String.class));
      if (items.isBound()) {
        given.put(key.toString(), String.join(",", items.get()));
        return;
      }
    }
  }

  /** What follows the key keeps its capitals, since it may be a field's name. */
  private static String spelled(ConfigurationPropertyName key, ConfigurationPropertyName part) {
    StringBuilder name = new StringBuilder(key.toString());
    for (int i = key.getNumberOfElements(); i < part.getNumberOfElements(); i++) {
      String element = part.getElement(i, ConfigurationPropertyName.Form.ORIGINAL);
      name.append(part.isNumericIndex(i) ? "[" + element + "]" : "." + element);
    }
    return name.toString();
  }

  private static void checkSwitches(ConfigurableEnvironment environment) {
    for (Switch each : Switch.values()) {
      each.check(environment);
    }
    for (var source : environment.getPropertySources()) {
      if (source instanceof SystemEnvironmentPropertySource variables) {
        Stream.of(variables.getPropertyNames())
            .filter(name -> name.startsWith("THROUGHLINE_") && name.endsWith("_ENABLED"))
            .forEach(Switch::hintIfMisspelled);
      }
    }
  }

  static TraceConfig bind(Map<String, String> given, TraceConfig base) {
    try {
      return base.with(given);
    } catch (IllegalArgumentException e) {
      throw forReport(e, given);
    }
  }

  /** The core reads system properties and the environment itself, and may find the fault first. */
  static TraceConfig reported(Supplier<TraceConfig> settings) {
    try {
      return settings.get();
    } catch (IllegalArgumentException e) {
      throw forReport(e, System.getProperties());
    }
  }

  /** Boot's report says where the property stands, so it needs one that was typed. */
  private static RuntimeException forReport(IllegalArgumentException bad, Map<?, ?> typed) {
    String message = String.valueOf(bad.getMessage());
    String key = message.substring(0, Math.max(0, message.indexOf(' ')));
    if (!TraceConfig.keys().contains(key)) {
      return bad;
    }
    String name =
        typed.keySet().stream()
            .map(String::valueOf)
            .filter(part -> part.startsWith(key + ".") || part.startsWith(key + "["))
            .findFirst()
            .filter(part -> !typed.containsKey(key))
            .orElse(key);
    return new InvalidConfigurationPropertyValueException(name, typed.get(name), message);
  }

  /** Not the environment's variables, whose underscores Boot cannot tell from dots. */
  private static List<ConfigurationPropertyName> namesUnder(
      ConfigurationPropertyName parent, ConfigurationPropertySource source) {
    return source instanceof IterableConfigurationPropertySource listed
            && !(source.getUnderlyingSource() instanceof SystemEnvironmentPropertySource)
        ? listed.stream().filter(parent::isAncestorOf).toList()
        : List.of();
  }
}
