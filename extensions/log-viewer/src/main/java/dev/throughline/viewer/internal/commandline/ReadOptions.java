package dev.throughline.viewer.internal.commandline;

import dev.throughline.viewer.internal.formats.IdKeys;
import dev.throughline.viewer.internal.reading.Scan;
import dev.throughline.viewer.internal.reading.Sources;
import java.io.IOException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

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
  private ZoneId zone = ZoneId.systemDefault();

  ZoneId zone() {
    return zone;
  }

  List<String> keys() {
    return keys;
  }

  Scan scan(List<String> paths, Terminal terminal) throws IOException {
    return new Scan(
        Sources.find(paths, terminal::note), new IdKeys(keys), zone, terminal.in(), terminal::note);
  }
}
