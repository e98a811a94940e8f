package dev.throughline.viewer.internal.commandline;

import dev.throughline.viewer.internal.formats.IdKeys;
import dev.throughline.viewer.internal.formats.TimeSettings;
import dev.throughline.viewer.internal.formats.TimeSettings.DateOrder;
import dev.throughline.viewer.internal.reading.Scan;
import dev.throughline.viewer.internal.reading.Sources;
import java.io.IOException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** How log files are read, for every command. */
final class ReadOptions {
  static final String PATH_HELP = "A store, a log file, a folder, or - for standard input.";

  @Option(
      names = "--key",
      paramLabel = "NAME",
      description = "A further key that holds the id, such as req.id. May be repeated.")
  private List<String> keys = new ArrayList<>();

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description =
          "The zone of times that name none, and of printed times (default: this machine's).")
  private @Nullable ZoneId zone;

  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      converter = DateOrders.class,
      description = "How to read a date such as 01/02/26: dmy, mdy or ymd.")
  private @Nullable DateOrder dateOrder;

  @Option(
      names = "--written",
      paramLabel = "YYYY-MM-DD",
      description =
          "The day on which the logs end, for times without a year or a date"
              + " (default: when each file was last written).")
  private @Nullable LocalDate written;

  static final class DateOrders implements ITypeConverter<DateOrder> {
    @Override
    public DateOrder convert(String value) {
      return Stream.of(DateOrder.values())
          .filter(order -> order.name().equalsIgnoreCase(value))
          .findFirst()
          .orElseThrow(() -> new TypeConversionException("'" + value + "' is not dmy, mdy or ymd"));
    }
  }

  ZoneId zone() {
    return times().zoneOrDefault();
  }

  TimeSettings times() {
    return new TimeSettings(zone, dateOrder, written);
  }

  List<String> keys() {
    return keys;
  }

  Scan scan(List<String> paths, Terminal terminal) throws IOException {
    return new Scan(
        Sources.find(paths, terminal::note),
        new IdKeys(keys),
        times(),
        terminal.in(),
        terminal::note);
  }
}
