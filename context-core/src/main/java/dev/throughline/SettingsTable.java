package dev.throughline;

import static dev.throughline.internal.settings.Setting.Trait.CLASSES;
import static dev.throughline.internal.settings.Setting.Trait.LIST;
import static dev.throughline.internal.settings.Setting.Trait.PROCESS_WIDE;

import dev.throughline.internal.settings.Setting;
import dev.throughline.internal.settings.SettingKeys;
import dev.throughline.internal.settings.SettingValues;
import dev.throughline.internal.settings.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;

/** Every setting, one a row. Tests hold the manual's table and Spring's metadata against it. */
final class SettingsTable {
  private static final List<Setting<?>> ROWS = new ArrayList<>();

  static final Setting<String> HEADER = row("header", SettingValues::writtenHeader, "x-request-id");
  static final Setting<String> HEADER_CASE =
      row("header-case", SettingValues.oneOf("lower", "as-given"), "lower");
  static final Setting<List<String>> ALSO_READ =
      row("also-read", SettingValues::readHeaders, "x-correlation-id,traceparent", LIST);
  static final Setting<List<String>> ALSO_WRITE =
      row("also-write", SettingValues::writtenHeaders, "", LIST);
  static final Setting<List<String>> EXCLUDE =
      row("exclude", SettingValues::destinations, "", LIST);
  static final Setting<Boolean> TRUST_INBOUND = row("trust-inbound", SettingValues::flag, "true");
  static final Setting<Boolean> ECHO = row("echo", SettingValues::flag, "true");
  static final Setting<Map<String, String>> FIELDS = row("fields", SettingValues::fields, "", LIST);
  static final Setting<Map<String, String>> DEBUG_FIELD =
      row("debug-field", SettingValues::oneField, "");
  static final Setting<List<String>> HOSTS = row("hosts", SettingValues::hosts, "*", LIST);
  static final Setting<List<String>> ONLY_PACKAGES =
      row("only-packages", SettingValues::packages, "", LIST, PROCESS_WIDE);
  static final Setting<List<String>> OWN_PACKAGES =
      row("own-packages", SettingValues::packages, "", LIST);
  static final Setting<String> ON_MISSING_ID =
      row("on-missing-id", SettingValues.oneOf("log", "quiet", "fail"), "log");
  static final Setting<IdGenerator> GENERATOR =
      row("generator", SettingsTable::generator, "uuid4", CLASSES);
  static final Setting<String> ID_PREFIX = row("id-prefix", SettingValues::idPrefix, "");
  static final Setting<Boolean> HOPS = row("hops", SettingValues::flag, "false");
  static final Setting<String> HOP_HEADER =
      row("hop-header", SettingValues::writtenHeader, "x-hop-id");
  static final Setting<List<HopListener>> HOP_LISTENERS =
      row("hop-listeners", SettingValues.instances(HopListener.class), "", LIST, CLASSES);
  static final Setting<Boolean> MDC = row("mdc", SettingValues::flag, "true", PROCESS_WIDE);
  static final Setting<String> MDC_KEY =
      row("mdc-key", SettingValues::mdcKey, "requestId", PROCESS_WIDE);
  static final Setting<Boolean> STRICT = row("strict", SettingValues::flag, "false", PROCESS_WIDE);

  static final List<Setting<?>> ALL = List.copyOf(ROWS);
  static final SettingKeys KEYS = new SettingKeys(ALL);
  static final Snapshot BUILT_IN = Snapshot.ofDefaults(ALL);

  private SettingsTable() {}

  private static <T> Setting<T> row(
      String name, BiFunction<String, Object, T> reader, String text, Setting.Trait... traits) {
    Setting<T> setting = new Setting<>("throughline." + name, reader, text, Set.of(traits));
    ROWS.add(setting);
    return setting;
  }

  private static IdGenerator generator(String key, Object value) {
    return switch (value instanceof String ? SettingValues.lowerCase(value) : "") {
      case "uuid4" -> IdGenerator.uuid4();
      case "uuid7" -> IdGenerator.uuid7();
      case "uuid1" -> IdGenerator.uuid1();
      case "short" -> IdGenerator.shortHex();
      case "counter" -> IdGenerator.counter();
      case "sequence" -> IdGenerator.sequence();
      default ->
          SettingValues.instance(
              key, IdGenerator.class, value, "uuid4, uuid7, uuid1, short, counter, sequence, or ");
    };
  }
}
