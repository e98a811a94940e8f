package dev.throughline.viewer;

import java.io.IOException;
import java.io.InputStream;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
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

  Scan scan(List<Source> sources, InputStream standardInput, Consumer<String> notes) {
    return new Scan(sources, new IdKeys(keys), zone, standardInput, notes);
  }

  Scan scan(List<String> paths, Terminal terminal) throws IOException {
    return scan(Sources.find(paths, terminal::note), terminal.in(), terminal::note);
  }
}
