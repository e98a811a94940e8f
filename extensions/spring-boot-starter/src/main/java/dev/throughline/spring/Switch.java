package dev.throughline.spring;

import dev.throughline.internal.settings.SettingValues;
import dev.throughline.internal.text.LogText;
import dev.throughline.internal.warnings.Warnings;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/** The starter's own settings, which turn its parts on and off. */
enum Switch {
  ALL(null),
  WEB(null),
  HTTP_CLIENT(null),
  THREADS(null),
  REACTOR(null),
  GRPC(null),
  KAFKA(null),
  RABBITMQ(null),
  JMS(null),
  LOGGING(null),
  REQUEST_LOGGING("dev.throughline.logging.AccessLog"),
  LOG_STORE("dev.throughline.store.LogStore"),
  ERROR_CODES("dev.throughline.errors.Problem");

  /** A class of the optional module that the part needs. Such a part is off by default. */
  private final @Nullable String moduleClass;

  Switch(@Nullable String moduleClass) {
    this.moduleClass = moduleClass;
  }

  String key() {
    return this == ALL ? "throughline.enabled" : "throughline." + part() + ".enabled";
  }

  /** Takes the words that the core's flags take, and refuses any other by this key. */
  boolean isOn(Environment environment) {
    String typed = Binder.get(environment).bind(key(), String.class).orElse(null);
    try {
      return typed == null ? moduleClass == null : SettingValues.flag(key(), typed);
    } catch (IllegalArgumentException e) {
      throw new InvalidConfigurationPropertyValueException(key(), typed, e.getMessage());
    }
  }

  /** Refuses a bad value even if the part's library is absent, and a part without its module. */
  void check(Environment environment) {
    if (isOn(environment)
        && moduleClass != null
        && !ClassUtils.isPresent(moduleClass, Switch.class.getClassLoader())) {
      throw new InvalidConfigurationPropertyValueException(
          key(), "true", "Add the dependency dev.throughline:" + part());
    }
  }

  /** Whether a property or a variable is a switch, or was meant for one. */
  static boolean isMeantBy(String name) {
    return name.matches("(?i).*[_.](enabled?|disabled)")
        || Stream.of(values())
            .anyMatch(one -> (name + ".").startsWith("throughline." + one.part() + "."));
  }

  static void hintIfMisspelled(String name) {
    List<String> keys = Stream.of(values()).map(Switch::key).toList();
    if (keys.stream().noneMatch(key -> isSpelled(key, name))) {
      Warnings.warn("Unknown setting " + LogText.quote(name) + "; the switches are " + keys, null);
    }
  }

  /** Boot ignores dashes in a property, and in a variable drops them or has underscores. */
  private static boolean isSpelled(String key, String name) {
    String typed = name.toLowerCase(Locale.ROOT).replace('_', '.').replace("-", "");
    boolean isVariable = name.indexOf('.') < 0;
    return typed.equals(key.replace("-", ""))
        || (isVariable && typed.equals(key.replace('-', '.')));
  }

  private String part() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
